// Bakes ambient occlusion (Zhukov, Iones and Kronin 1998) by tracing rays: at each vertex as a
// linear function of the direction, and on the floor as one map for each of twelve directions.
#include "trama/export/web/occlusion.h"

#include "trama/core/parallel.h"
#include "trama/material/material.h"

namespace trama::web {
namespace {

/// Direction i of a Fibonacci spiral of `count`, whose pdf follows the cosine.
Vec3 spiral_direction(std::size_t i, std::size_t count) {
  return cosine_direction((i + 0.5F) / count, std::fmod(i * 0.618034F, 1.0F));
}

/// Fits a plane to the visibility over `directions`, by least squares. Their number must be a
/// multiple of batch_size.
Openness fit_openness(const Bvh& bvh, Vec3 origin, Vec3 normal, float reach,
                      std::span<const Vec3> directions, Rays& rays) {
  const Frame frame = Frame::around(normal);
  Openness open;
  Vec3 hidden;
  for (std::size_t first = 0; first < directions.size(); first += batch_size) {
    for (std::size_t i = 0; i < batch_size; ++i) {
      rays.set(i, origin, frame.to_world(directions[first + i]), 0, reach);
    }
    bvh.occluded(rays, all_lanes, Coherence::scattered);
    for (std::size_t i = 0; i < batch_size; ++i) {
      if (rays.far(i) >= 0) continue;
      open.mean -= 1.0F / directions.size();
      hidden += directions[first + i];
    }
  }
  // The mean square of a coordinate of the disc is a quarter.
  open.slope = frame.to_world({hidden.x, hidden.y, 0}) * (-4.0F / directions.size());
  return open;
}

/// For each vertex, a point a little way into its triangles. One on a crease or on the floor would
/// otherwise send its rays from within the other surface.
std::vector<Vec3> inset_positions(const Geometry& geometry, float max_inset) {
  std::vector<Vec3> inward(geometry.vertices.size());
  for (const Triangle& triangle : geometry.triangles) {
    Vec3 middle;
    for (const std::uint32_t i : triangle.corners) middle += geometry.vertices[i].position / 3;
    for (const std::uint32_t i : triangle.corners)
      inward[i] += middle - geometry.vertices[i].position;
  }
  for (std::size_t i = 0; i < inward.size(); ++i) {
    const Vec3 step = inward[i] * 0.02F;
    inward[i] = geometry.vertices[i].position + step / std::max(1.0F, length(step) / max_inset);
  }
  return inward;
}

/// Rounds a map after a 3 x 3 binomial blur, which hides the edges of single rays' shadows.
Plane smoothed(const std::vector<float>& map) {
  constexpr int side = GroundShadow::side;
  Plane plane(map.size());
  for (int y = 1; y + 1 < side; ++y) {
    for (int x = 1; x + 1 < side; ++x) {
      const auto row = [&](int at) { return map[at - 1] + 2 * map[at] + map[at + 1]; };
      const int at = y * side + x;
      plane[at] =
          std::lrint((row(at - side) + 2 * row(at) + row(at + side)) * GroundShadow::levels / 16);
    }
  }
  return plane;
}

/// Three directions high up, and nine in a ring lower down, where shadows differ more. Together
/// they fill the `ground_layers` of web/shaders/layout.glsl.
std::vector<Vec3> ground_directions() {
  std::vector<Vec3> directions;
  for (const auto& [count, theta_deg] : {std::pair(3, 24.0F), std::pair(9, 56.0F)}) {
    const float theta = radians(theta_deg);
    for (int i = 0; i < count; ++i) {
      const float phi = 2 * pi * (i + 0.5F) / count;
      directions.push_back(
          {std::sin(theta) * std::cos(phi), std::cos(theta), std::sin(theta) * std::sin(phi)});
    }
  }
  return directions;
}

}  // namespace

std::vector<Openness> bake_vertices(const Bvh& bvh, const Geometry& geometry, float reach,
                                    const Progress& progress) {
  // A fine mesh takes fewer rays a vertex, since its noise is too fine-grained to see.
  const std::size_t count = geometry.vertices.size() < 50'000 ? 2 * batch_size : batch_size;
  std::vector<Vec3> front(count);
  std::vector<Vec3> back(batch_size);
  for (std::size_t i = 0; i < front.size(); ++i) front[i] = spiral_direction(i, front.size());
  for (std::size_t i = 0; i < back.size(); ++i) back[i] = spiral_direction(i, back.size());

  const std::vector<Vec3> places = inset_positions(geometry, reach / 50);
  std::vector<Openness> all(places.size());
  parallel_runs(places.size(), 256, [&](std::size_t begin, std::size_t end) {
    progress.report(1.0 * begin / places.size());
    Rays rays;
    for (std::size_t i = begin; i < end; ++i) {
      const Vec3 normal = geometry.vertices[i].normal;
      const Vec3 margin = normal * (reach * 2e-3F + length(places[i]) * 1e-6F);
      all[i] = fit_openness(bvh, places[i] + margin, normal, reach, front, rays);
      all[i].back = fit_openness(bvh, places[i] - margin, -normal, reach, back, rays).mean;
    }
  });
  return all;
}

GroundShadow bake_ground(const Bvh& bvh, Vec3 middle, float radius, float reach,
                         const Progress& progress) {
  constexpr std::size_t side = GroundShadow::side;
  // For each texel, over all directions. It trades banding in the shadow for time to export.
  constexpr std::size_t ray_count = 384;
  GroundShadow ground{ground_directions()};
  std::vector<std::vector<Vec3>> bundles(ground.directions.size());
  for (std::size_t i = 0; i < ray_count; ++i) {
    const Vec3 local = spiral_direction(i, ray_count);
    const Vec3 ray{local.x, local.z, local.y};
    const auto nearest =
        std::ranges::max_element(ground.directions, {}, [ray](Vec3 it) { return dot(it, ray); });
    bundles[nearest - ground.directions.begin()].push_back(ray);
  }
  const auto offset = [radius](std::size_t texel) {
    const float place = (2 * texel + 1.0F) / side - 1;
    return radius * place / (1 - std::abs(place));
  };
  // From just below, so that what lies flat on the floor shades it.
  middle.y -= std::abs(middle.y) * 1e-6F + radius * 1e-5F;

  ground.hidden.resize(bundles.size());
  parallel_for(bundles.size(), [&](std::size_t k) {
    progress.report(1.0 * k / bundles.size());
    std::vector<float> map(side * side);
    Rays rays;
    for (std::size_t first = 0; first < map.size(); first += batch_size) {
      std::array<Vec3, batch_size> origins;
      for (std::size_t i = 0; i < batch_size; ++i) {
        origins[i] = middle + Vec3{offset((first + i) % side), 0, offset((first + i) / side)};
      }
      for (const Vec3 ray : bundles[k]) {
        for (std::size_t i = 0; i < batch_size; ++i) rays.set(i, origins[i], ray, 0, reach);
        bvh.occluded(rays, all_lanes, Coherence::coherent);
        for (std::size_t i = 0; i < batch_size; ++i) {
          if (rays.far(i) < 0) map[first + i] += 1.0F / bundles[k].size();
        }
      }
    }
    ground.hidden[k] = smoothed(map);
  });
  return ground;
}

}  // namespace trama::web
