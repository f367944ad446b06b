// Path tracing, with multiple importance sampling of the environment and the materials.
#include "trama/render/cpu/integrator.h"

namespace trama::cpu {
namespace {

/// From this bounce on, a path goes on only with a chance that follows its weight.
constexpr int first_roulette_bounce = 2;

/// The power heuristic (Veach and Guibas 1995).
float mis_weight(float own_density, float other_density) {
  return 1 / (1 + square(other_density / own_density));
}

}  // namespace

void Integrator::trace_bounced(Beam& beam, LaneSet lanes, RgbBatch& radiance) {
  RgbaBatch result{};
  follow_paths(beam, lanes, false, result);
  radiance = result.rgb;
}

void Integrator::follow_paths(Beam& beam, LaneSet lanes, bool from_camera, RgbaBatch& result) {
  RgbBatch weight;
  weight.fill(grey(1));
  // Paths that have met only mirrors see the backdrop as the preview does.
  LaneSet scattered = from_camera ? 0 : all_lanes;
  const int first = from_camera ? 0 : 1;
  for (int bounce = first; lanes != 0 && bounce < std::ssize(plan_->bounces); ++bounce) {
    const Coherence coherence = bounce == 0 ? Coherence::coherent : Coherence::scattered;
    sight_.find_surfaces(beam, lanes, coherence, plan_->bounces[bounce].opacity, hits_);
    RgbBatch radiance{};
    const LaneSet escaped = lanes & ~hits_.lanes;
    show_backdrop(beam, escaped & ~scattered, radiance, bounce == 0 ? &result.alpha : nullptr);
    if (bounce > first) add_escaped(beam, escaped & scattered, radiance);

    onward_.lanes = 0;
    Vec3Batch random;
    if (hits_.lanes != 0) {
      sample_environment(beam, bounce);
      const auto lights =
          lighting_.gather(sight_, hits_, beam.seeds, plan_->light_count, coherence);
      for_each_outfit(*stage_, hits_, [&](const Outfit& outfit, LaneSet group) {
        shade_path(beam, *outfit.surface, group, lights, bounce, radiance);
      });
      draw_random(plan_->bounces[bounce].choice, beam.seeds, random, stage_->simd());
    }
    for_each_lane(lanes, [&](std::size_t i) {
      result.rgb.set(i, result.rgb.get(i) + weight.get(i) * radiance.get(i));
    });
    for_each_lane(onward_.lanes, [&](std::size_t i) {
      const Rgb next = weight.get(i) * onward_.weight.get(i);
      const float chance = bounce < first_roulette_bounce ? 1 : saturate(2 * max_component(next));
      if (onward_.density[i] > 0) scattered |= lane(i);
      if (random.x[i] < chance) {
        weight.set(i, next / chance);
      } else {
        onward_.lanes &= ~lane(i);
      }
    });
    lanes = onward_.lanes;
    continue_beam(beam);
  }
}

void Integrator::add_escaped(const Beam& beam, LaneSet lanes, RgbBatch& radiance) const {
  const Environment& environment = stage_->scene.environment;
  if (lanes == 0 || !environment.map) return;
  Vec3Batch directions;
  directions.fill({0, 0, 1});
  for_each_packed(lanes,
                  [&](std::size_t k, std::size_t i) { directions.set(k, beam.rays.direction(i)); });
  RgbBatch light;
  FloatBatch densities;
  trama::radiance(environment, std::popcount(lanes), directions, light, stage_->simd());
  pdf(environment, std::popcount(lanes), directions, densities, stage_->simd());
  for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    const float own = onward_.density[i];
    radiance.set(i, light.get(k) * (own > 0 ? mis_weight(own, densities[k]) : 1));
  });
}

void Integrator::sample_environment(const Beam& beam, int bounce) {
  const Environment& environment = stage_->scene.environment;
  if (!environment.map) return;
  const SimdTarget simd = stage_->simd();
  const SequencePoint& point = plan_->bounces[bounce].environment;
  Vec3Batch random;
  draw_random(point, beam.seeds, random, simd);
  pack(random, hits_.lanes, random, simd);
  const std::size_t count = std::popcount(hits_.lanes);
  Vec3Batch directions{};
  FloatBatch densities;
  RgbBatch light;
  sample(environment, count, random, directions, densities, simd);
  radiance(environment, count, directions, light, simd);

  LaneSet facing = 0;
  sky_.direction.fill({});
  for_each_packed(hits_.lanes, [&](std::size_t k, std::size_t i) {
    if (densities[k] <= 0 || dot(directions.get(k), hits_.points.normal.get(i)) <= 0) return;
    facing |= lane(i);
    sky_.rays.set(i, hits_.origin.get(i), directions.get(k), 0, endless);
    sky_.radiance.set(i, light.get(k));
    sky_.density[i] = densities[k];
  });
  sight_.find_blocked(sky_.rays, facing, Coherence::scattered, point, beam.seeds);
  for_each_lane(facing, [&](std::size_t i) {
    if (sky_.rays.far(i) >= 0) sky_.direction.set(i, sky_.rays.direction(i));
  });
}

void Integrator::shade_path(const Beam& beam, const Surface& surface, LaneSet lanes,
                            std::span<const LampLight> lights, int bounce, RgbBatch& radiance) {
  const SimdTarget simd = stage_->simd();
  RgbBatch sum;
  prepare_shader(beam, surface, lanes, sum);
  add_lamps(lights, lanes, sum);

  const bool goes_on = bounce + 1 < std::ssize(plan_->bounces);
  const bool has_sky = stage_->scene.environment.map != nullptr;
  Vec3Batch& to_sky = directions_[0];
  Vec3Batch& drawn = directions_[1];
  FloatBatch sky_density{};
  FloatBatch drawn_density{};
  Vec3Batch random;
  to_sky.fill({});
  drawn.fill({});
  if (has_sky) pack(sky_.direction, lanes, to_sky, simd);
  if (goes_on) {
    draw_random(plan_->bounces[bounce].scatter, beam.seeds, random, simd);
    pack(random, lanes, random, simd);
    shader_.sample(random, drawn);
    shader_.pdf(drawn, drawn_density);
    if (has_sky) shader_.pdf(to_sky, sky_density);
    draw_random(plan_->bounces[bounce].choice, beam.seeds, random, simd);
  }
  shader_.evaluate(std::span(directions_).first(2), std::span(values_).first(2));
  RgbBatch reflectance;
  Vec3Batch mirrored;
  const bool has_mirror = goes_on && shader_.mirror(reflectance, mirrored);

  for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    Rgb light = sum.get(k);
    if (to_sky.get(k) != Vec3{}) {
      light += values_[0].get(k) * sky_.radiance.get(i) *
               (mis_weight(sky_.density[i], sky_density[k]) / (pi * sky_.density[i]));
    }
    radiance.set(i, light);
    if (!goes_on) return;

    // The path takes the mirror or the drawn direction, by the light that each would carry.
    const bool is_drawn = drawn_density[k] > 1e-12F;
    const Rgb scatters = is_drawn ? values_[1].get(k) / (pi * drawn_density[k]) : Rgb{};
    const Rgb mirrors = has_mirror ? reflectance.get(k) : Rgb{};
    const float total = max_component(scatters) + max_component(mirrors);
    if (!(total > 1e-9F)) return;
    const bool takes_mirror = random.y[i] * total < max_component(mirrors);
    const Rgb taken = takes_mirror ? mirrors : scatters;
    onward_.lanes |= lane(i);
    onward_.direction.set(i, takes_mirror ? mirrored.get(k) : drawn.get(k));
    onward_.weight.set(i, taken * (total / std::max(max_component(taken), 1e-20F)));
    onward_.density[i] = takes_mirror ? 0 : drawn_density[k];
  });
}

}  // namespace trama::cpu
