// A unidirectional path tracer (Kajiya 1986) with next-event estimation.
//
// At each hit, light is looked for by three strategies: sampling the environment, sampling the
// glowing triangles (the emitters), and sampling the BSDF. A source can be found by its own
// strategy or by the BSDF's, so multiple importance sampling (MIS) weighs the two. The scene's
// lights cannot be hit by a ray, so they get a shadow ray each and need no weight.
//
// A Material's value is pi times the BSDF times the cosine, hence the divisions by pi.
#include "trama/render/cpu/integrators/path_tracer.h"

namespace trama::cpu {
namespace {

/// Russian roulette starts at this bounce. Earlier ones carry most of the light, and are kept.
constexpr int first_roulette_bounce = 2;
/// A path survives the roulette with this times its throughput, so that bright ones always do.
constexpr float survival_per_throughput = 2;
/// Below these, dividing by a pdf or by a path's weight would give an infinity.
constexpr float min_bsdf_pdf = 1e-12F;
constexpr float min_weight = 1e-9F;

}  // namespace

void PathTracer::follow(RayBatch& batch, LaneSet lanes, int first_bounce, RgbaBatch& result) {
  const CpuScene& prepared = *context_.prepared;
  const SamplePlan& plan = *context_.plan;
  RgbBatch throughput;
  throughput.fill(grey(1));
  // Paths that have met only mirrors are not yet scattered, and see the backdrop as a camera does.
  LaneSet scattered = first_bounce == 0 ? 0 : all_lanes;

  for (int bounce = first_bounce; lanes != 0 && bounce < std::ssize(plan.bounces); ++bounce) {
    // 1. Intersect the rays with the scene.
    const Coherence coherence = bounce == 0 ? Coherence::coherent : Coherence::scattered;
    if (bounce == 0) {
      context_.caster.intersect_camera_rays(batch, lanes, hits_);
    } else {
      context_.caster.intersect_surfaces(batch, lanes, coherence, plan.bounces[bounce].opacity,
                                         hits_);
    }

    // 2. Rays that escape. The caller of trace_scattered() has counted the environment already.
    RgbBatch radiance{};
    const LaneSet escaped = lanes & ~hits_.lanes;
    backdrop_.show(context_, batch, escaped & ~scattered, radiance,
                   bounce == 0 ? &result.alpha : nullptr);
    if (bounce > first_bounce) hit_environment(batch, escaped & scattered, radiance);

    // 3. Sample the sources of light, and then shade the hits and sample their BSDFs.
    bsdf_samples_.lanes = 0;
    Vec3Batch random;
    if (hits_.lanes != 0) {
      light_sampler_.sample_environment(hits_, batch.seeds, bounce,
                                        light_samples_[environment_sampling]);
      light_sampler_.sample_emitters(hits_, batch.seeds, bounce, light_samples_[emitter_sampling]);
      const auto lamps = context_.direct_light(hits_, batch.seeds, plan.light_count, coherence);
      for_each_binding(prepared, hits_, [&](const MaterialBinding& binding, LaneSet group) {
        shade_surface(batch, *binding.surface, group, lamps, bounce, radiance);
      });
      draw_random(plan.bounces[bounce].choice, batch.seeds, random, prepared.simd());
    }
    for_each_lane(lanes, [&](std::size_t i) {
      result.rgb.set(i, result.rgb.get(i) + throughput.get(i) * radiance.get(i));
    });

    // 4. Update the throughput, and play Russian roulette.
    for_each_lane(bsdf_samples_.lanes, [&](std::size_t i) {
      const Rgb next = throughput.get(i) * bsdf_samples_.weight.get(i);
      const float survival = bounce < first_roulette_bounce
                                 ? 1
                                 : saturate(survival_per_throughput * max_component(next));
      if (bsdf_samples_.pdf[i] > 0) scattered |= lane(i);
      if (random.x[i] < survival) {
        throughput.set(i, next / survival);
      } else {
        bsdf_samples_.lanes &= ~lane(i);
      }
    });

    // 5. Spawn the next rays.
    lanes = bsdf_samples_.lanes;
    previous_bsdf_pdf_ = bsdf_samples_.pdf;
    spawn_rays(prepared, hits_, bsdf_samples_, batch);
  }
}

void PathTracer::hit_environment(const RayBatch& batch, LaneSet lanes, RgbBatch& radiance) const {
  const Environment& environment = context_.prepared->scene.environment;
  const SimdTarget simd = context_.prepared->simd();
  if (lanes == 0 || !environment.map) return;
  Vec3Batch directions;
  directions.fill({0, 0, 1});
  for_each_packed(
      lanes, [&](std::size_t k, std::size_t i) { directions.set(k, batch.rays.direction(i)); });
  RgbBatch light;
  FloatBatch environment_pdf;
  trama::radiance(environment, std::popcount(lanes), directions, light, simd);
  pdf(environment, std::popcount(lanes), directions, environment_pdf, simd);
  for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    const float bsdf_pdf = previous_bsdf_pdf_[i];
    radiance.set(i, light.get(k) * (bsdf_pdf > 0 ? mis_weight(bsdf_pdf, environment_pdf[k]) : 1));
  });
}

void PathTracer::weigh_emission(const RayBatch& batch, LaneSet lanes, RgbBatch& emission) const {
  for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    const float area_pdf = context_.prepared->emitters.area_pdf(hits_.part[i]);
    if (area_pdf == 0 || previous_bsdf_pdf_[i] == 0) return;
    const float emitter_pdf = solid_angle_pdf(area_pdf, square(batch.rays.far(i)),
                                              dot(hits_.view.get(i), hits_.face_normal.get(i)));
    emission.set(k, emission.get(k) * mis_weight(previous_bsdf_pdf_[i], emitter_pdf));
  });
}

void PathTracer::shade_surface(const RayBatch& batch, const Surface& surface, LaneSet lanes,
                               std::span<const LampLight> lamps, int bounce, RgbBatch& radiance) {
  const CpuScene& prepared = *context_.prepared;
  const BounceRandom& numbers = context_.plan->bounces[bounce];
  const SimdTarget simd = prepared.simd();
  const bool goes_on = bounce + 1 < std::ssize(context_.plan->bounces);

  // Emission, and the scene's lights.
  RgbBatch sum;
  shader_.prepare(prepared, surface, batch.rays, hits_, lanes, context_.plan->dither, sum);
  if (bounce > 0) weigh_emission(batch, lanes, sum);
  shader_.add_lamps(lamps, sum);

  // Each strategy's direction, and the BSDF's pdf for it. At the last bounce the BSDF is not
  // sampled, so its pdf stays 0 and the light samples get the whole weight.
  SurfaceShader& bsdf = shader_.bsdf();
  std::array<FloatBatch, strategy_count> bsdf_pdfs{};
  for (const Strategy strategy : {environment_sampling, emitter_sampling}) {
    const bool has_source = strategy == environment_sampling
                                ? prepared.scene.environment.map != nullptr
                                : !prepared.emitters.empty();
    pack(light_samples_[strategy].direction, lanes, directions_[strategy], simd);
    if (goes_on && has_source) bsdf.pdf(directions_[strategy], bsdf_pdfs[strategy]);
  }
  Vec3Batch random;
  if (goes_on) {
    draw_random(numbers.scatter, batch.seeds, random, simd);
    pack(random, lanes, random, simd);
    bsdf.sample(random, directions_[bsdf_sampling]);
    bsdf.pdf(directions_[bsdf_sampling], bsdf_pdfs[bsdf_sampling]);
    draw_random(numbers.choice, batch.seeds, random, simd);
  }

  // One call evaluates the BSDF for all strategies, so that they share the look-up of the texel.
  const std::size_t count = goes_on ? strategy_count : bsdf_sampling;
  bsdf.evaluate(std::span(directions_).first(count), std::span(bsdf_values_).first(count));
  RgbBatch reflectance;
  Vec3Batch mirrored;
  const bool has_mirror = goes_on && bsdf.mirror(reflectance, mirrored);

  for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    // Next-event estimation.
    Rgb light = sum.get(k);
    for (const Strategy strategy : {environment_sampling, emitter_sampling}) {
      if (directions_[strategy].get(k) == Vec3{}) continue;
      const float light_pdf = light_samples_[strategy].pdf[i];
      light += bsdf_values_[strategy].get(k) * light_samples_[strategy].radiance.get(i) *
               (mis_weight(light_pdf, bsdf_pdfs[strategy][k]) / (pi * light_pdf));
    }
    radiance.set(i, light);
    if (!goes_on) return;

    // The path takes the mirror or the sampled direction, by the light that each would carry.
    const float bsdf_pdf = bsdf_pdfs[bsdf_sampling][k];
    const Rgb scatter_weight =
        bsdf_pdf > min_bsdf_pdf ? bsdf_values_[bsdf_sampling].get(k) / (pi * bsdf_pdf) : Rgb{};
    const Rgb mirror_weight = has_mirror ? reflectance.get(k) : Rgb{};
    const float total = max_component(scatter_weight) + max_component(mirror_weight);
    if (!(total > min_weight)) return;
    const bool takes_mirror = random.y[i] * total < max_component(mirror_weight);
    const Rgb taken = takes_mirror ? mirror_weight : scatter_weight;
    bsdf_samples_.lanes |= lane(i);
    bsdf_samples_.direction.set(i, (takes_mirror ? mirrored : directions_[bsdf_sampling]).get(k));
    bsdf_samples_.weight.set(i,
                             taken * (total / std::max(max_component(taken), square(min_weight))));
    bsdf_samples_.pdf[i] = takes_mirror ? 0 : bsdf_pdf;
  });
}

}  // namespace trama::cpu
