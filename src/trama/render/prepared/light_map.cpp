// Looks up baked light. A light map on surfaces is interpolated within a triangle's lattice, and a
// grid is an irradiance volume (Greger et al. 1998) of ambient cubes. Either result is split into
// one distant light and an ambient rest, so that a material can still show relief and gloss.
#include "trama/render/prepared/light_map.h"

#include "trama/core/bytes.h"
#include "trama/core/error.h"
#include "trama/core/random.h"

namespace trama {
namespace {

/// Light that comes more flatly than this cannot be divided by its cosine, and counts as even.
constexpr float min_cosine = 0.05F;

BakedLight split_light(Rgb directed, Rgb even, Vec3 light_vector, Vec3 normal) {
  const Vec3 direction = normalize(light_vector);
  const float cosine = dot(direction, normal);
  if (cosine < min_cosine || max_component(directed) <= 0) return {{}, {}, directed + even};
  return {direction, directed / cosine, even};
}

BakedLight look_up_surface(const LightMap& map, const SurfacePoint& point) {
  const int steps = map.steps[point.triangle];
  const Vec2 place = Vec2{saturate(point.weights.x), saturate(point.weights.y)} * steps;
  const int column = std::min(static_cast<int>(place.x), steps - 1);
  const int row = std::min(static_cast<int>(place.y), steps - 1 - column);
  const Vec2 within{place.x - column, place.y - row};
  const LightSample* lattice =
      &map.samples[map.starts[point.triangle] + (point.backside ? lattice_size(steps) : 0)];
  LightSample sum;
  const auto add = [&](int right, int up, float weight) {
    const LightSample& sample = lattice[lattice_index(steps, column + right, row + up)];
    sum.irradiance += sample.irradiance * weight;
    sum.light_vector += sample.light_vector * weight;
  };
  if (within.x + within.y > 1 && column + row + 2 <= steps) {
    add(1, 1, within.x + within.y - 1);
    add(0, 1, 1 - within.x);
    add(1, 0, 1 - within.y);
  } else {
    add(0, 0, 1 - within.x - within.y);
    add(1, 0, within.x);
    add(0, 1, within.y);
  }
  // Under one light the light vector is as long as the luminance, and under an even sky 2/3 of
  // that. `focus` maps this range to 1...0.
  const float focus =
      saturate(3 * length(sum.light_vector) / (luminance(sum.irradiance) + 1e-20F) - 2);
  return split_light(sum.irradiance * focus, sum.irradiance * (1 - focus), sum.light_vector,
                     point.normal);
}

BakedLight look_up_grid(const LightMap& map, const SurfacePoint& point) {
  // A step along the normal keeps the nodes that lie behind the surface out of the blend.
  const Vec3 place = (point.position - map.corner) / map.spacing + point.normal;
  std::array<int, 3> cell{};
  Vec3 within;
  for (int axis = 0; axis < 3; ++axis) {
    cell[axis] = static_cast<int>(std::clamp(place[axis], 0.0F, map.nodes[axis] - 2.0F));
    within[axis] = saturate(place[axis] - cell[axis]);
  }
  std::array<Rgb, 6> patches{};
  for (int corner = 0; corner < 8; ++corner) {
    std::size_t node = 0;
    float weight = 1;
    for (int axis = 2; axis >= 0; --axis) {
      const int step = corner >> axis & 1;
      node = node * map.nodes[axis] + cell[axis] + step;
      weight *= step == 1 ? within[axis] : 1 - within[axis];
    }
    for (int face = 0; face < 6; ++face) {
      patches[face] += map.samples[6 * node + face].irradiance * weight;
    }
  }
  // Opposite patches differ by the light's vector, and what they share is even (Cuttle 1997).
  Rgb directed;
  Rgb even;
  Vec3 light_vector;
  for (int axis = 0; axis < 3; ++axis) {
    const Rgb difference = patches[2 * axis] - patches[2 * axis + 1];
    directed += difference * point.normal[axis];
    even += min(patches[2 * axis], patches[2 * axis + 1]) * square(point.normal[axis]);
    light_vector[axis] = luminance(difference);
  }
  return split_light(max(directed, {}), even, light_vector, point.normal);
}

}  // namespace

std::size_t lay_out_samples(LightMap& map, const std::string& name) {
  std::int64_t count = std::int64_t{6} * map.nodes[0] * map.nodes[1] * map.nodes[2];
  map.starts.assign(1, 0);
  for (const int steps : map.steps) map.starts.push_back(count += 2 * lattice_size(steps));
  if (count > max_light_samples) {
    throw LimitError(name,
                     "the light map would have " + format_count(count) +
                         " samples, and the limit is " + format_count(max_light_samples),
                     "Bake it at a lower resolution");
  }
  return count;
}

std::size_t solid_triangle_count(const Scene& scene) {
  const bool catches = scene.floor() && scene.floor_catches_shadows;
  return catches ? scene.geometry->parts[*scene.floor()].first_triangle
                 : scene.geometry->triangles.size();
}

std::uint64_t geometry_hash(const Scene& scene) {
  // Coordinates are rounded, since their last bits differ between machines. The odd offset keeps
  // round numbers, which models are full of, away from the rounding's thresholds.
  const float unit = scene.subject().radius() / 64;
  std::uint64_t hash = solid_triangle_count(scene);
  for (const Triangle& triangle :
       std::span(scene.geometry->triangles).first(solid_triangle_count(scene))) {
    for (const std::uint32_t corner : triangle.corners) {
      const Vec3 position = scene.geometry->vertices[corner].position;
      for (int axis = 0; axis < 3; ++axis) {
        hash = scramble(hash + std::llround(position[axis] / unit + 0.137F));
      }
    }
  }
  return hash;
}

BakedLight look_up(const LightMap& map, const SurfacePoint& point) {
  return map.kind == LightMap::Kind::grid ? look_up_grid(map, point) : look_up_surface(map, point);
}

}  // namespace trama
