#include "trama/render/cpu/visibility/packed_points.h"

namespace trama::cpu {

std::array<Vec3, 2> gradients_on(const Geometry& geometry, const Triangle& triangle, Vec2 step1,
                                 Vec2 step2) {
  const auto corner = [&](int i) { return geometry.vertices[triangle.corners[i]].position; };
  return uv_gradients(corner(1) - corner(0), corner(2) - corner(0), step1, step2);
}

const TexturePoints& PackedPoints::gather(const CpuScene& prepared, const Rays& rays,
                                          const Hits& hits, LaneSet lanes, Vec3 dither) {
  const SimdTarget simd = prepared.simd();
  const TexturePoints& all = hits.points;
  points_.count = std::popcount(lanes);
  pack(all.position, lanes, points_.position, simd);
  pack(all.normal, lanes, points_.normal, simd);
  pack(all.backside, lanes, points_.backside, simd);
  pack(all.step_x, lanes, points_.step_x, simd);
  pack(all.step_y, lanes, points_.step_y, simd);
  pack(all.uv.u, lanes, points_.uv.u, simd);
  pack(all.uv.v, lanes, points_.uv.v, simd);
  pack(all.uv.u_gradient, lanes, points_.uv.u_gradient, simd);
  pack(all.uv.v_gradient, lanes, points_.uv.v_gradient, simd);
  if (points_.dither.get(0) != dither) points_.dither.fill(dither);
  points_.time_s = prepared.scene.time_s;
  points_.simd = simd;

  const Geometry& geometry = prepared.geometry();
  points_.vertex_color = geometry.colors.empty() ? nullptr : &colors_;
  if (!geometry.colors.empty()) {
    const auto color = [&](std::uint32_t vertex) { return geometry.colors[vertex]; };
    for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
      const Triangle& triangle = geometry.triangles[rays.triangle(i)];
      colors_.rgb.set(k, blend_corners<Rgb>(triangle, rays.weights(i), color));
      colors_.alpha[k] = 1;
    });
  }
  points_.second_uv = geometry.second_uvs.empty() ? nullptr : &second_uv_;
  if (!geometry.second_uvs.empty()) {
    const auto uv = [&](std::uint32_t vertex) { return geometry.second_uvs[vertex]; };
    for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
      const Triangle& triangle = geometry.triangles[rays.triangle(i)];
      const auto [a, b, c] = triangle.corners;
      const Vec2 here = blend_corners<Vec2>(triangle, rays.weights(i), uv);
      const auto gradients = gradients_on(geometry, triangle, uv(b) - uv(a), uv(c) - uv(a));
      second_uv_.u[k] = here.x;
      second_uv_.v[k] = here.y;
      second_uv_.u_gradient.set(k, gradients[0]);
      second_uv_.v_gradient.set(k, gradients[1]);
    });
  }
  return points_;
}

}  // namespace trama::cpu
