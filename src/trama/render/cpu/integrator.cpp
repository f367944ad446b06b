#include "trama/render/cpu/integrator.h"

namespace trama::cpu {
namespace {

/// Mirror rays that would carry less than this are not traced.
constexpr float least_weight = 1e-3F;

}  // namespace

void Integrator::begin(const Stage& stage, const SamplePlan& plan) {
  stage_ = &stage;
  plan_ = &plan;
  sight_.begin(stage, plan);
  lighting_.begin(stage, plan);
  directions_.resize(plan.lamps.size() + drawn_.size() + 1);
  values_.resize(directions_.size());
}

void Integrator::trace(Beam& beam, RgbaBatch& result) {
  result.rgb.fill({});
  result.alpha.fill(1);
  if (stage_->scene.settings.path_tracing) {
    follow_paths(beam, all_lanes, true, result);
  } else {
    preview(beam, result);
  }
}

void Integrator::preview(Beam& beam, RgbaBatch& result) {
  sight_.find_seen(beam, all_lanes, hits_);
  show_backdrop(beam, ~hits_.lanes, result.rgb, &result.alpha);
  shade_preview(beam, Coherence::coherent, result.rgb);
  if (onward_.lanes == 0) return;

  // Without mirror rays, a mirror still shows the backdrop.
  const bool traces = stage_->scene.settings.mirrors && plan_->bounces.size() > 1;
  RgbBatch weight = onward_.weight;
  for (std::size_t bounce = 1; onward_.lanes != 0; ++bounce) {
    const LaneSet lanes = onward_.lanes;
    continue_beam(beam);
    hits_.lanes = 0;
    if (traces) {
      sight_.find_surfaces(beam, lanes, Coherence::scattered, plan_->bounces[bounce].opacity,
                           hits_);
    }
    RgbBatch radiance{};
    show_backdrop(beam, lanes & ~hits_.lanes, radiance, nullptr);
    shade_preview(beam, Coherence::scattered, radiance);
    for_each_lane(lanes, [&](std::size_t i) {
      result.rgb.set(i, result.rgb.get(i) + weight.get(i) * radiance.get(i));
      weight.set(i, weight.get(i) * onward_.weight.get(i));
      if (max_component(weight.get(i)) < least_weight) onward_.lanes &= ~lane(i);
    });
    if (bounce + 1 >= plan_->bounces.size()) break;
  }
}

void Integrator::shade_preview(const Beam& beam, Coherence coherence, RgbBatch& radiance) {
  onward_.lanes = 0;
  if (hits_.lanes == 0) return;
  std::span<const LampLight> lights;
  if (!stage_->light_map) lights = light(hits_, beam.seeds, coherence);
  for_each_outfit(*stage_, hits_, [&](const Outfit& outfit, LaneSet lanes) {
    if (outfit.direct != nullptr) {
      direct_.shade(*stage_, *outfit.direct, hits_, lanes, lights, plan_->dither, radiance);
    } else {
      shade_surface(beam, *outfit.surface, lanes, lights, radiance);
    }
  });
}

void Integrator::shade_surface(const Beam& beam, const Surface& surface, LaneSet lanes,
                               std::span<const LampLight> lights, RgbBatch& radiance) {
  RgbBatch sum;
  prepare_shader(beam, surface, lanes, sum);
  const Environment& environment = stage_->scene.environment;
  if (stage_->light_map) {
    add_baked_light(beam, lanes, sum);
  } else {
    add_lamps(lights.first(plan_->light_count), lanes, sum);
  }
  if (environment.map && !stage_->light_map) {
    // The prefiltered light knows no shadows, so it is dimmed as that of the lamps would be.
    RgbBatch open;
    shader_.reflect(environment, plan_->environment_lights, open);
    RgbBatch share;
    unshadowed_share(lights.subspan(plan_->light_count), hits_.points.normal, share,
                     stage_->simd());
    for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
      sum.set(k, sum.get(k) + open.get(k) * share.get(i));
    });
  }
  for_each_packed(lanes, [&](std::size_t k, std::size_t i) { radiance.set(i, sum.get(k)); });

  RgbBatch reflectance;
  Vec3Batch mirrored;
  if (!shader_.mirror(reflectance, mirrored)) return;
  for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    if (max_component(reflectance.get(k)) < least_weight) return;
    onward_.lanes |= lane(i);
    onward_.direction.set(i, mirrored.get(k));
    onward_.weight.set(i, reflectance.get(k));
    onward_.density[i] = 0;
  });
}

void Integrator::add_baked_light(const Beam& beam, LaneSet lanes, RgbBatch& sum) {
  std::array<BakedLight, batch_size> baked;
  const TexturePoints& points = hits_.points;
  for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    baked[k] = look_up(*stage_->light_map,
                       {static_cast<std::uint32_t>(beam.rays.triangle(i)), beam.rays.weights(i),
                        points.backside[i] > 0, points.position.get(i), points.normal.get(i)});
    directions_[0].set(k, baked[k].direction);
  });
  shader_.evaluate(std::span(directions_).first(1), std::span(values_).first(1));
  RgbBatch albedo;
  shader_.albedo(albedo);
  for (int k = 0; k < std::popcount(lanes); ++k) {
    sum.set(k, sum.get(k) + values_[0].get(k) * baked[k].direct + albedo.get(k) * baked[k].ambient);
  }
}

void Integrator::prepare_shader(const Beam& beam, const Surface& surface, LaneSet lanes,
                                RgbBatch& sum) {
  pack(hits_.view, lanes, packed_view_, stage_->simd());
  shader_.prepare(surface, packed_.gather(*stage_, beam.rays, hits_, lanes, plan_->dither),
                  packed_view_, stage_->shading);
  if (!shader_.emission(sum)) sum.fill({});
}

void Integrator::add_lamps(std::span<const LampLight> lights, LaneSet lanes, RgbBatch& sum) {
  std::size_t count = 0;
  for (const LampLight& light : lights) {
    if ((light.lit & lanes) == 0) continue;
    Vec3Batch& directions = directions_[count++];
    directions = light.direction;
    for_each_lane(lanes & ~light.lit, [&](std::size_t i) { directions.set(i, {}); });
    pack(directions, lanes, directions, stage_->simd());
  }
  if (count == 0) return;
  shader_.evaluate(std::span(directions_).first(count), std::span(values_).first(count));
  count = 0;
  for (const LampLight& light : lights) {
    if ((light.lit & lanes) == 0) continue;
    const RgbBatch& values = values_[count++];
    for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
      sum.set(k, sum.get(k) + values.get(k) * light.lamp->color * light.arriving[i]);
    });
  }
}

void Integrator::show_backdrop(const Beam& beam, LaneSet lanes, RgbBatch& radiance,
                               FloatBatch* alpha) {
  if (lanes == 0) return;
  const Scene& scene = stage_->scene;
  const bool transparent = alpha != nullptr && scene.settings.transparent_background;
  if (transparent) {
    for_each_lane(lanes, [&](std::size_t i) { (*alpha)[i] = 0; });
  } else if (scene.environment.map && (scene.environment_is_visible || alpha == nullptr)) {
    Vec3Batch& directions = directions_[0];
    for (std::size_t i = 0; i < batch_size; ++i) directions.set(i, beam.rays.direction(i));
    trama::radiance(scene.environment, batch_size, directions, values_[0], stage_->simd());
    for_each_lane(lanes, [&](std::size_t i) { radiance.set(i, values_[0].get(i)); });
  } else if (lanes == all_lanes) {
    radiance.fill(scene.background);
  } else {
    for_each_lane(lanes, [&](std::size_t i) { radiance.set(i, scene.background); });
  }
  if (!stage_->ground_height) return;

  ground_.lanes =
      meet_ground(beam.rays, lanes, *stage_->ground_height, scene.subject, ground_, stage_->simd());
  if (ground_.lanes == 0) return;
  ground_.on_floor = ground_.lanes;
  RgbBatch share;
  unshadowed_share(light(ground_, beam.seeds, Coherence::coherent), ground_.points.normal, share,
                   stage_->simd());
  for (std::size_t i = 0; i < batch_size; ++i) radiance.set(i, radiance.get(i) * share.get(i));
  if (!transparent) return;
  for_each_lane(ground_.lanes,
                [&](std::size_t i) { (*alpha)[i] = luminance(grey(1) - share.get(i)); });
}

void Integrator::continue_beam(Beam& beam) const {
  const Geometry& geometry = stage_->geometry();
  beam.differentials.origin_moves = true;
  for_each_lane(onward_.lanes, [&](std::size_t i) {
    const Triangle& triangle = geometry.triangles[beam.rays.triangle(i)];
    const auto corner_normal = [&](int c) { return geometry.vertices[triangle.corners[c]].normal; };
    const auto gradients = gradients_on(geometry, triangle, {1, 0}, {0, 1});
    const Vec3 normal = hits_.points.normal.get(i);
    const Vec3 incoming = beam.rays.direction(i);
    // A curved mirror spreads its rays by the change of its normal (Igehy 1999). The same spread
    // serves a scattered ray.
    for (int axis = 0; axis < 2; ++axis) {
      const Vec3 step = (axis == 0 ? hits_.points.step_x : hits_.points.step_y).get(i);
      const Vec3 turn = ((corner_normal(1) - corner_normal(0)) * dot(gradients[0], step) +
                         (corner_normal(2) - corner_normal(0)) * dot(gradients[1], step)) *
                        (1 - 2 * hits_.points.backside[i]);
      const Vec3 before = beam.differentials.direction[axis].get(i);
      const Vec3 after = before - 2 * (turn * dot(incoming, normal) +
                                       normal * (dot(before, normal) + dot(incoming, turn)));
      // Bounds keep a long chain of grazing reflections finite.
      const float most = stage_->scene.subject.radius();
      beam.differentials.origin[axis].set(i, step / std::max(1.0F, length(step) / most));
      beam.differentials.direction[axis].set(i, after / std::max(1.0F, length(after)));
    }
    // A shading normal can send a ray into its own triangle.
    Vec3 direction = onward_.direction.get(i);
    const Vec3 face = hits_.face_normal.get(i);
    const float shortfall = 1e-3F - dot(direction, face);
    if (shortfall > 0) direction = normalize(direction + face * shortfall);
    beam.rays.set(i, hits_.origin.get(i), direction, 0, endless);
  });
}

}  // namespace trama::cpu
