// Bakes a light map: lays out small matte patches, on the triangles or on a grid in space, and sums
// the irradiance that reaches each of them, with the mean direction that it comes from.
#include "trama/render/cpu/workers.h"

namespace trama {
namespace {

/// Samples along the subject's diagonal. A grid's count grows with the cube of this, so it has
/// fewer.
constexpr int default_surface_resolution = 160;
constexpr int default_grid_resolution = 40;

void lay_out_lattices(const Scene& scene, float spacing, LightMap& map) {
  const Geometry& geometry = *scene.geometry;
  const Vec3 center = scene.subject().center();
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
    const float step = spacing * std::max(1.0F, square(distance / scene.subject().radius()));
    map.steps.push_back(std::clamp<float>(std::ceil(longest / step), 1, max_lattice_steps));
  }
}

void lay_out_grid(const Scene& scene, float spacing, LightMap& map) {
  // Wide enough for shadows on the floor. Its first layer is a step above the subject's foot.
  const float margin = scene.floor() ? scene.subject().radius() : spacing;
  map.spacing = spacing;
  map.corner = scene.subject().low - Vec3{margin, scene.floor() ? -spacing : spacing, margin};
  const Vec3 size = scene.subject().high + Vec3{margin, spacing, margin} - map.corner;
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
                    Rays& rays) {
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
  RayPacket& packet = rays.packet(i);
  packet.triangle[i % packet_size] = t;
  packet.weight1[i % packet_size] = (column + inset) / (steps + 3 * inset);
  packet.weight2[i % packet_size] = (row + inset) / (steps + 3 * inset);
}

void find_patches(const cpu::CpuScene& prepared, const LightMap& map, std::size_t first,
                  cpu::RayBatch& batch, cpu::Hits& patches) {
  const std::size_t count = std::min(batch_size, map.samples.size() - first);
  patches.lanes = all_lanes >> (batch_size - count);
  for (std::size_t i = 0; i < count; ++i) {
    batch.seeds[i] = first + i;
    if (map.kind == LightMap::Kind::surfaces) {
      aim_at_lattice(prepared.geometry(), map, first + i, i, batch.rays);
    } else {
      place_grid_patch(map, first + i, i, patches);
    }
  }
  if (map.kind == LightMap::Kind::surfaces) {
    batch.differentials = {};
    describe_hits(prepared.geometry(), batch.rays, batch.differentials, patches.lanes, patches,
                  prepared.simd());
  }
  if (const auto floor = prepared.scene.floor()) {
    // A grid's nodes cannot know whom they will light, and shadows on the floor matter most.
    patches.on_floor = map.kind == LightMap::Kind::grid
                           ? patches.lanes
                           : cpu::lanes_with(patches.part, *floor, prepared.simd());
  }
}

/// The lanes of nodes on the sides of a grid that stands on a floor. All the floor beyond them gets
/// their light, so they take no shadows.
LaneSet rim_lanes(const Scene& scene, const LightMap& map, std::size_t first) {
  if (map.kind != LightMap::Kind::grid || !scene.floor()) return 0;
  LaneSet rim = 0;
  for (std::size_t i = 0; i < batch_size; ++i) {
    const int node = (first + i) / 6;
    const int x = node % map.nodes[0];
    const int z = node / map.nodes[0] / map.nodes[1];
    if (x % (map.nodes[0] - 1) == 0 || z % (map.nodes[2] - 1) == 0) rim |= lane(i);
  }
  return rim;
}

/// Estimates the light that other surfaces send to the patches, by one emitter sample and one
/// cosine-weighted path each. It calls `add(i, irradiance, direction)` for both.
template <typename Add>
void gather_indirect_light(cpu::Worker& worker, const cpu::Hits& patches, const Add& add) {
  const SamplePlan& plan = *worker.context.plan;
  cpu::RayBatch& batch = worker.batch;
  cpu::LightSamples emitted;
  cpu::LightSampler(worker.context).sample_emitters(patches, batch.seeds, 0, emitted);
  Vec3Batch directions;
  FloatBatch bsdf_pdf{};
  cpu::draw_random(plan.bounces[0].scatter, batch.seeds, directions,
                   worker.context.prepared->simd());
  for_each_lane(patches.lanes, [&](std::size_t i) {
    const Vec3 normal = patches.points.normal.get(i);
    const float cosine_pdf = dot(emitted.direction.get(i), normal) / pi;
    if (cosine_pdf > 0) {
      const float weight =
          plan.bounces.size() > 1 ? cpu::mis_weight(emitted.pdf[i], cosine_pdf) : 1;
      add(i, emitted.radiance.get(i) * (weight * cosine_pdf / emitted.pdf[i]),
          emitted.direction.get(i));
    }
    const Vec3 local = cosine_direction(directions.x[i], directions.y[i]);
    directions.set(i, Frame::around(normal).to_world(local));
    bsdf_pdf[i] = local.z / pi;
    batch.rays.set(i, patches.origin.get(i), directions.get(i), 0, endless);
  });
  batch.differentials = {};
  RgbaBatch result{};
  worker.path_tracer.trace_scattered(batch, patches.lanes, bsdf_pdf, result);
  for_each_lane(patches.lanes,
                [&](std::size_t i) { add(i, result.rgb.get(i), directions.get(i)); });
}

}  // namespace

LightMap bake_light_map(const Scene& scene, const BakeOptions& options, const Progress& progress) {
  Scene live = scene;
  live.settings.light_map.clear();
  const cpu::CpuScene prepared =
      cpu::make_cpu_scene(live, {}, nullptr, progress.part(0, 0, "preparing"));
  LightMap map{.kind = options.kind};
  const bool is_grid = options.kind == LightMap::Kind::grid;
  const int resolution = options.resolution > 0 ? options.resolution
                         : is_grid              ? default_grid_resolution
                                                : default_surface_resolution;
  (is_grid ? lay_out_grid : lay_out_lattices)(live, 2 * live.subject().radius() / resolution, map);
  map.samples.resize(lay_out_samples(map, ""));

  std::vector<SamplePlan> plans(finished_sample_count(live.settings));
  for (std::size_t s = 0; s < plans.size(); ++s) plans[s] = plan_sample(live, s);
  const float weight = 1.0F / plans.size();
  const auto bake_batch = [&](cpu::Worker& worker, std::size_t batch) {
    cpu::Hits patches;
    find_patches(prepared, map, batch * batch_size, worker.batch, patches);
    LightSample* samples = &map.samples[batch * batch_size];
    const auto add = [&](std::size_t i, Rgb irradiance, Vec3 direction) {
      samples[i].irradiance += irradiance * weight;
      samples[i].light_vector += direction * (luminance(irradiance) * weight);
    };
    const LaneSet rim = rim_lanes(live, map, batch * batch_size) & patches.lanes;
    for (const SamplePlan& plan : plans) {
      worker.context.begin(prepared, plan);
      for (const cpu::LampLight& light : worker.context.direct_light(
               patches, worker.batch.seeds, plan.lamps.size(), Coherence::coherent)) {
        for_each_lane(light.lit | rim, [&](std::size_t i) {
          const Vec3 direction = light.direction.get(i);
          const float strength = (rim & lane(i)) != 0 ? light.unshadowed[i] : light.arriving[i];
          add(i, light.lamp->color * (strength * dot(direction, patches.points.normal.get(i))),
              direction);
        });
      }
      if (live.settings.path_tracing) gather_indirect_light(worker, patches, add);
    }
  };
  cpu::Workers().for_each((map.samples.size() + batch_size - 1) / batch_size, bake_batch,
                          progress.part(0, 1, "baking"));
  return map;
}

}  // namespace trama
