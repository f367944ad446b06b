// Baking: where a light map's patches lie, and the light that reaches them.
#include "trama/render/cpu/workers.h"

namespace trama {
namespace {

void lay_out_lattices(const Scene& scene, float spacing, LightMap& map) {
  const Geometry& geometry = *scene.geometry;
  const Vec3 center = scene.subject.center();
  map.geometry_hash = geometry_hash(scene);
  for (const Triangle& triangle :
       std::span(geometry.triangles).first(solid_triangle_count(scene))) {
    Bounds box;
    float longest = 0;
    for (int c = 0; c < 3; ++c) {
      const Vec3 corner = geometry.vertices[triangle.corners[c]].position;
      const Vec3 next = geometry.vertices[triangle.corners[(c + 1) % 3]].position;
      box.add(corner);
      longest = std::max(longest, length(next - corner));
    }
    // The floor is seen from ever farther away, and gets ever wider steps.
    const float distance = length(min(max(center, box.low), box.high) - center);
    const float step = spacing * std::max(1.0F, square(distance / scene.subject.radius()));
    map.steps.push_back(std::clamp<float>(std::ceil(longest / step), 1, most_lattice_steps));
  }
}

void lay_out_grid(const Scene& scene, float spacing, LightMap& map) {
  // Wide enough for shadows on the floor. Its first layer is a step above the subject's foot.
  const float margin = scene.floor ? scene.subject.radius() : spacing;
  map.spacing = spacing;
  map.corner = scene.subject.low - Vec3{margin, scene.floor ? -spacing : spacing, margin};
  const Vec3 size = scene.subject.high + Vec3{margin, spacing, margin} - map.corner;
  for (int axis = 0; axis < 3; ++axis) {
    map.nodes[axis] = static_cast<int>(std::max(std::ceil(size[axis] / spacing), 1.0F)) + 1;
  }
}

void place_grid_patch(const LightMap& map, std::size_t index, std::size_t i, cpu::Hits& patches) {
  Vec3 position;
  Vec3 normal;
  normal[index % 6 / 2] = index % 2 == 0 ? 1 : -1;
  std::size_t node = index / 6;
  for (int axis = 0; axis < 3; node /= map.nodes[axis++]) {
    position[axis] = map.corner[axis] + map.spacing * (node % map.nodes[axis]);
  }
  patches.points.position.set(i, position);
  patches.points.normal.set(i, normal);
  patches.origin.set(i, position);
}

/// Makes ray `i` one that has just hit the point of a sample.
void aim_at_lattice(const Geometry& geometry, const LightMap& map, std::size_t index, std::size_t i,
                    cpu::Rays& rays) {
  const std::size_t t = std::ranges::upper_bound(map.starts, index) - map.starts.begin() - 1;
  const int steps = map.steps[t];
  const bool backside = index - map.starts[t] >= lattice_size(steps);
  int column = (index - map.starts[t]) % lattice_size(steps);
  int row = 0;
  for (; column > steps - row; ++row) column -= steps - row + 1;

  const auto corner = [&](int c) {
    return geometry.vertices[geometry.triangles[t].corners[c]].position;
  };
  const Vec3 face = normalize(cross(corner(1) - corner(0), corner(2) - corner(0)));
  rays.set(i, {}, backside ? face : -face, 0, 0);
  // Points on an edge move inwards a little, or they would look through the wall that stands there.
  constexpr float inset = 0.03F;
  cpu::RayPacket& packet = rays.packet(i);
  packet.triangle[i % cpu::packet_size] = t;
  packet.weight1[i % cpu::packet_size] = (column + inset) / (steps + 3 * inset);
  packet.weight2[i % cpu::packet_size] = (row + inset) / (steps + 3 * inset);
}

void find_patches(const cpu::Stage& stage, const LightMap& map, std::size_t first, cpu::Beam& beam,
                  cpu::Hits& patches) {
  const std::size_t count = std::min(batch_size, map.samples.size() - first);
  patches.lanes = cpu::all_lanes >> (batch_size - count);
  for (std::size_t i = 0; i < count; ++i) {
    beam.seeds[i] = first + i;
    if (map.kind == LightMap::Kind::surfaces) {
      aim_at_lattice(stage.geometry(), map, first + i, i, beam.rays);
    } else {
      place_grid_patch(map, first + i, i, patches);
    }
  }
  if (map.kind == LightMap::Kind::surfaces) {
    beam.differentials = {};
    describe_hits(stage.geometry(), beam.rays, beam.differentials, patches.lanes, patches,
                  stage.simd());
  }
  if (const auto floor = stage.scene.floor) {
    // A grid's nodes cannot know whom they will light, and shadows on the floor matter most.
    patches.on_floor = map.kind == LightMap::Kind::grid
                           ? patches.lanes
                           : cpu::lanes_with(patches.part, *floor, stage.simd());
  }
}

/// The lanes of nodes on the sides of a grid that stands on a floor. All the floor beyond them gets
/// their light, so they take no shadows.
cpu::LaneSet rim_lanes(const Scene& scene, const LightMap& map, std::size_t first) {
  if (map.kind != LightMap::Kind::grid || !scene.floor) return 0;
  cpu::LaneSet rim = 0;
  for (std::size_t i = 0; i < batch_size; ++i) {
    const int node = (first + i) / 6;
    const int x = node % map.nodes[0];
    const int z = node / map.nodes[0] / map.nodes[1];
    if (x % (map.nodes[0] - 1) == 0 || z % (map.nodes[2] - 1) == 0) rim |= cpu::lane(i);
  }
  return rim;
}

}  // namespace

LightMap bake_light_map(const Scene& scene, const BakeOptions& options, const Progress& progress) {
  Scene live = scene;
  live.settings.light_map.clear();
  const cpu::Stage stage = cpu::make_stage(live, {}, nullptr, progress.part(0, 0, "preparing"));
  LightMap map{.kind = options.kind};
  const bool is_grid = options.kind == LightMap::Kind::grid;
  const int resolution = options.resolution > 0 ? options.resolution : is_grid ? 40 : 160;
  (is_grid ? lay_out_grid : lay_out_lattices)(live, 2 * live.subject.radius() / resolution, map);
  map.samples.resize(lay_out_samples(map, ""));

  std::vector<SamplePlan> plans(finished_sample_count(live.settings));
  for (std::size_t s = 0; s < plans.size(); ++s) plans[s] = plan_sample(live, s);
  const float weight = 1.0F / plans.size();
  const auto bake_batch = [&](cpu::Worker& worker, std::size_t batch) {
    cpu::Hits patches;
    find_patches(stage, map, batch * batch_size, worker.beam, patches);
    LightSample* samples = &map.samples[batch * batch_size];
    const auto add = [&](std::size_t i, Rgb irradiance, Vec3 direction) {
      samples[i].irradiance += irradiance * weight;
      samples[i].flow += direction * (luminance(irradiance) * weight);
    };
    const cpu::LaneSet rim = rim_lanes(live, map, batch * batch_size) & patches.lanes;
    for (const SamplePlan& plan : plans) {
      worker.integrator.begin(stage, plan);
      for (const cpu::LampLight& light :
           worker.integrator.light(patches, worker.beam.seeds, cpu::Coherence::coherent)) {
        cpu::for_each_lane(light.lit | rim, [&](std::size_t i) {
          const Vec3 direction = light.direction.get(i);
          const float strength = (rim & cpu::lane(i)) != 0 ? light.open[i] : light.arriving[i];
          add(i, light.lamp->color * (strength * dot(direction, patches.points.normal.get(i))),
              direction);
        });
      }
      if (live.settings.path_tracing) worker.integrator.gather_bounced(patches, worker.beam, add);
    }
  };
  cpu::Workers().for_each((map.samples.size() + batch_size - 1) / batch_size, bake_batch,
                          progress.part(0, 1, "baking"));
  return map;
}

}  // namespace trama
