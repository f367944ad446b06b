// Bump mapping (Blinn 1978) by central differences, and tangent-space normal mapping.
#include "trama/texture/bump.h"

#include "trama/texture/sources.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/texture/bump.cpp"
#include <hwy/foreach_target.h>

#include "trama/texture/geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

/// Slopes are taken over at least this share of a pixel. A longer step aliases less and blurs more.
constexpr float min_step_in_pixels = 0.25F;
/// And over this share of the distance from the origin, which is some 30 steps of a float. A
/// shorter step would show rounding as noise.
constexpr float min_relative_step = 4e-6F;
/// A stored normal keeps this much z, so that it never points into the surface.
constexpr float min_stored_z = 0.01F;

/// The size of a tile at each point, and the step over which slopes are taken.
void measure_texture(const Texture& height, const TexturePoints& points, FloatBatch& tiles_m,
                     FloatBatch& steps_m) {
  const BumpScale scale = bump_scale(height);
  UvBatch uv;
  if (scale.mapping != nullptr) map_points(*scale.mapping, points, uv);
  for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
    Float tile = scale.tile_m;
    if (scale.mapping != nullptr) {
      const Float tiles_per_area = norm(load(uv.u_gradient, i)) * norm(load(uv.v_gradient, i));
      tile =
          select(tiles_per_area > 1e-12F, inverse_sqrt(max(tiles_per_area, 1e-12F)), Float(0.0F));
    }
    const Float resolved = norm(load(points.position, i)) * min_relative_step + 1e-9F;
    store(tile, &tiles_m[i]);
    store(
        max(max(tile * scale.finest_step, pixel_size_m(points, i) * min_step_in_pixels), resolved),
        &steps_m[i]);
  }
}

HWY_INLINE void move_uv(const UvBatch& from, std::size_t i, const Float3& step, UvBatch& to) {
  store(load(&from.u[i]) + dot(load(from.u_gradient, i), step), &to.u[i]);
  store(load(&from.v[i]) + dot(load(from.v_gradient, i), step), &to.v[i]);
}

void bump_lanes(const Bump& bump, const TexturePoints& points, Vec3Batch& normals) {
  FloatBatch tiles_m;
  FloatBatch steps_m;
  measure_texture(bump.height, points, tiles_m, steps_m);

  // Central differences along two axes of the surface serve any texture through any mapping.
  TexturePoints moved = points;
  UvBatch second_uv;
  if (points.second_uv != nullptr) moved.second_uv = &(second_uv = *points.second_uv);
  std::array<FloatBatch, 4> heights;
  for (int side = 0; side < 4; ++side) {
    for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
      const Axes axes = axes_around(load(points.normal, i));
      const Float3 step =
          (side < 2 ? axes.tangent : axes.bitangent) * (load(&steps_m[i]) * (side % 2 * 2.0F - 1));
      store(load(points.position, i) + step, moved.position, i);
      move_uv(points.uv, i, step, moved.uv);
      if (points.second_uv != nullptr) move_uv(*points.second_uv, i, step, second_uv);
    }
    evaluate(bump.height, moved, heights[side]);
  }
  for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
    const Axes axes = axes_around(load(points.normal, i));
    const Float depth_m = bump.depth_m != 0 ? bump.depth_m : load(&tiles_m[i]) * bump.depth;
    const Float3 rise = axes.tangent * (load(&heights[1][i]) - load(&heights[0][i])) +
                        axes.bitangent * (load(&heights[3][i]) - load(&heights[2][i]));
    const Float scale = seen_side(points, i) * depth_m / (2.0F * load(&steps_m[i]));
    store(normalize(load(normals, i) - rise * scale), normals, i);
  }
}

void normal_map_lanes(const NormalMap& map, const TexturePoints& points, Vec3Batch& normals) {
  const Mapping& mapping = map.image.mapping;
  Vec3Batch sums = normals;
  for (int projection = 0; projection < projection_count(mapping); ++projection) {
    FloatBatch weights;
    if (!projection_weights(mapping, points, projection, weights)) continue;
    UvBatch uv;
    RgbaBatch texels;
    map_points(mapping, points, uv, projection);
    filter_image(map.image, points, uv, texels);
    const bool has_border = map.image.wrap_u == Wrap::border || map.image.wrap_v == Wrap::border;
    for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
      const Float3 stored = load(texels.rgb, i) * 2.0F - broadcast(grey(1));
      const Float tilt = seen_side(points, i) * map.strength;
      const Axes axes = tangent_axes(uv, i, load(normals, i));
      const Float3 tilted =
          axes.to_world({stored.x * tilt, stored.y * tilt, max(stored.z, min_stored_z)});
      const Float weight = load(&weights[i]) * (has_border ? load(&texels.alpha[i]) : Float(1.0F));
      store(load(sums, i) + (tilted - axes.normal) * weight, sums, i);
    }
  }
  for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
    store(normalize(load(sums, i)), normals, i);
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(bump_lanes);
HWY_EXPORT(normal_map_lanes);

void apply_bump(const Bump& bump, const TexturePoints& points, Vec3Batch& normals) {
  TRAMA_DISPATCH(bump_lanes, points.simd)(bump, points, normals);
}

void apply_normal_map(const NormalMap& map, const TexturePoints& points, Vec3Batch& normals) {
  TRAMA_DISPATCH(normal_map_lanes, points.simd)(map, points, normals);
}

}  // namespace trama
#endif
