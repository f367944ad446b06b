// Path tracing, with multiple importance sampling of the environment, emitters and materials.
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

void Integrator::gather_bounced(const Hits& patches, Beam& beam,
                                const std::function<void(std::size_t, Rgb, Vec3)>& add) {
  DrawnLight& glow = drawn_[1];
  draw_emitter(patches, beam.seeds, 0, glow);
  Vec3Batch directions;
  draw_random(plan_->bounces[0].scatter, beam.seeds, directions, stage_->simd());
  for_each_lane(patches.lanes, [&](std::size_t i) {
    const Vec3 normal = patches.points.normal.get(i);
    const float density = dot(glow.direction.get(i), normal) / pi;
    if (density > 0) {
      const float weight = plan_->bounces.size() > 1 ? mis_weight(glow.density[i], density) : 1;
      add(i, glow.radiance.get(i) * (weight * density / glow.density[i]), glow.direction.get(i));
    }
    const Vec3 local = cosine_direction(directions.x[i], directions.y[i]);
    directions.set(i, Frame::around(normal).to_world(local));
    onward_.density[i] = local.z / pi;
    beam.rays.set(i, patches.origin.get(i), directions.get(i), 0, endless);
  });
  beam.differentials = {};
  RgbaBatch result{};
  follow_paths(beam, patches.lanes, false, result);
  for_each_lane(patches.lanes,
                [&](std::size_t i) { add(i, result.rgb.get(i), directions.get(i)); });
}

void Integrator::follow_paths(Beam& beam, LaneSet lanes, bool from_camera, RgbaBatch& result) {
  RgbBatch weight;
  weight.fill(grey(1));
  // Paths that have met only mirrors see the backdrop as the preview does.
  LaneSet scattered = from_camera ? 0 : all_lanes;
  const int first = from_camera ? 0 : 1;
  for (int bounce = first; lanes != 0 && bounce < std::ssize(plan_->bounces); ++bounce) {
    const Coherence coherence = bounce == 0 ? Coherence::coherent : Coherence::scattered;
    if (bounce == 0) {
      sight_.find_seen(beam, lanes, hits_);
    } else {
      sight_.find_surfaces(beam, lanes, coherence, plan_->bounces[bounce].opacity, hits_);
    }
    RgbBatch radiance{};
    const LaneSet escaped = lanes & ~hits_.lanes;
    show_backdrop(beam, escaped & ~scattered, radiance, bounce == 0 ? &result.alpha : nullptr);
    if (bounce > first) add_escaped(beam, escaped & scattered, radiance);

    onward_.lanes = 0;
    Vec3Batch random;
    if (hits_.lanes != 0) {
      draw_environment(beam.seeds, bounce, drawn_[0]);
      draw_emitter(hits_, beam.seeds, bounce, drawn_[1]);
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

void Integrator::draw_environment(const IntBatch& seeds, int bounce, DrawnLight& light) {
  light.direction.fill({});
  const Environment& environment = stage_->scene.environment;
  if (!environment.map) return;
  const SimdTarget simd = stage_->simd();
  const SequencePoint& point = plan_->bounces[bounce].environment;
  Vec3Batch random;
  draw_random(point, seeds, random, simd);
  pack(random, hits_.lanes, random, simd);
  const std::size_t count = std::popcount(hits_.lanes);
  Vec3Batch directions{};
  FloatBatch densities;
  RgbBatch colors;
  sample(environment, count, random, directions, densities, simd);
  radiance(environment, count, directions, colors, simd);

  LaneSet facing = 0;
  for_each_packed(hits_.lanes, [&](std::size_t k, std::size_t i) {
    if (densities[k] <= 0 || dot(directions.get(k), hits_.points.normal.get(i)) <= 0) return;
    facing |= lane(i);
    drawn_rays_.set(i, hits_.origin.get(i), directions.get(k), 0, endless);
    light.radiance.set(i, colors.get(k));
    light.density[i] = densities[k];
  });
  keep_unblocked(facing, point, seeds, light);
}

void Integrator::draw_emitter(const Hits& hits, const IntBatch& seeds, int bounce,
                              DrawnLight& light) {
  light.direction.fill({});
  const Emitters& emitters = stage_->emitters;
  if (emitters.empty()) return;
  const SequencePoint& point = plan_->bounces[bounce].emitter;
  Vec3Batch random;
  draw_random(point, seeds, random, stage_->simd());
  LaneSet facing = 0;
  for_each_lane(hits.lanes, [&](std::size_t i) {
    const Emitters::Point source = emitters.draw(stage_->geometry(), random.get(i));
    const Vec3 way = source.position - hits.origin.get(i);
    const Vec3 direction = normalize(way);
    const float cosine = std::abs(dot(direction, source.normal));
    light.density[i] = emitters.density(source.part) * dot(way, way) / std::max(cosine, 1e-9F);
    if (light.density[i] <= 0 || dot(direction, hits.points.normal.get(i)) <= 0) return;
    facing |= lane(i);
    drawn_rays_.set(i, hits.origin.get(i), direction, 0, 0.999F * length(way));
    light.radiance.set(i, stage_->outfits[source.part].surface->emission.color);
  });
  keep_unblocked(facing, point, seeds, light);
}

void Integrator::keep_unblocked(LaneSet lanes, const SequencePoint& random, const IntBatch& seeds,
                                DrawnLight& light) {
  sight_.find_blocked(drawn_rays_, lanes, Coherence::scattered, random, seeds);
  for_each_lane(lanes, [&](std::size_t i) {
    if (drawn_rays_.far(i) >= 0) light.direction.set(i, drawn_rays_.direction(i));
  });
}

void Integrator::weigh_emission(const Beam& beam, LaneSet lanes, RgbBatch& sum) const {
  for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    const float by_area = stage_->emitters.density(hits_.part[i]);
    if (by_area == 0 || onward_.density[i] == 0) return;
    const float cosine = std::max(dot(hits_.view.get(i), hits_.face_normal.get(i)), 1e-9F);
    const float other = by_area * square(beam.rays.far(i)) / cosine;
    sum.set(k, sum.get(k) * mis_weight(onward_.density[i], other));
  });
}

void Integrator::shade_path(const Beam& beam, const Surface& surface, LaneSet lanes,
                            std::span<const LampLight> lights, int bounce, RgbBatch& radiance) {
  const SimdTarget simd = stage_->simd();
  RgbBatch sum;
  prepare_shader(beam, surface, lanes, sum);
  if (bounce > 0) weigh_emission(beam, lanes, sum);
  add_lamps(lights, lanes, sum);

  // One call answers for the direction that the material draws, and for those of the sources.
  const bool goes_on = bounce + 1 < std::ssize(plan_->bounces);
  const std::array<bool, 2> exists{stage_->scene.environment.map != nullptr,
                                   !stage_->emitters.empty()};
  Vec3Batch& drawn = directions_[2];
  std::array<FloatBatch, 3> densities{};
  for (std::size_t s = 0; s < drawn_.size(); ++s) {
    pack(drawn_[s].direction, lanes, directions_[s], simd);
    if (goes_on && exists[s]) shader_.pdf(directions_[s], densities[s]);
  }
  Vec3Batch random;
  if (goes_on) {
    draw_random(plan_->bounces[bounce].scatter, beam.seeds, random, simd);
    pack(random, lanes, random, simd);
    shader_.sample(random, drawn);
    shader_.pdf(drawn, densities[2]);
    draw_random(plan_->bounces[bounce].choice, beam.seeds, random, simd);
  }
  const std::size_t count = goes_on ? 3 : 2;
  shader_.evaluate(std::span(directions_).first(count), std::span(values_).first(count));
  RgbBatch reflectance;
  Vec3Batch mirrored;
  const bool has_mirror = goes_on && shader_.mirror(reflectance, mirrored);

  for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    Rgb light = sum.get(k);
    for (std::size_t s = 0; s < drawn_.size(); ++s) {
      if (directions_[s].get(k) == Vec3{}) continue;
      const float density = drawn_[s].density[i];
      light += values_[s].get(k) * drawn_[s].radiance.get(i) *
               (mis_weight(density, densities[s][k]) / (pi * density));
    }
    radiance.set(i, light);
    if (!goes_on) return;

    // The path takes the mirror or the drawn direction, by the light that each would carry.
    const bool is_drawn = densities[2][k] > 1e-12F;
    const Rgb scatters = is_drawn ? values_[2].get(k) / (pi * densities[2][k]) : Rgb{};
    const Rgb mirrors = has_mirror ? reflectance.get(k) : Rgb{};
    const float total = max_component(scatters) + max_component(mirrors);
    if (!(total > 1e-9F)) return;
    const bool takes_mirror = random.y[i] * total < max_component(mirrors);
    const Rgb taken = takes_mirror ? mirrors : scatters;
    onward_.lanes |= lane(i);
    onward_.direction.set(i, takes_mirror ? mirrored.get(k) : drawn.get(k));
    onward_.weight.set(i, taken * (total / std::max(max_component(taken), 1e-20F)));
    onward_.density[i] = takes_mirror ? 0 : densities[2][k];
  });
}

}  // namespace trama::cpu
