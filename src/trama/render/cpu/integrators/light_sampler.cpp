#include "trama/render/cpu/integrators/light_sampler.h"

namespace trama::cpu {
namespace {

/// A shadow ray ends this far along, so that it does not hit the emitter that it aims at.
constexpr float shadow_ray_share = 0.999F;

}  // namespace

void LightSampler::sample_environment(const Hits& hits, const IntBatch& seeds, int bounce,
                                      LightSamples& samples) {
  samples.direction.fill({});
  const Environment& environment = context_.prepared->scene.environment;
  if (!environment.map) return;
  const SimdTarget simd = context_.prepared->simd();
  const SequencePoint& point = context_.plan->bounces[bounce].environment;
  Vec3Batch random;
  draw_random(point, seeds, random, simd);
  pack(random, hits.lanes, random, simd);

  const std::size_t count = std::popcount(hits.lanes);
  Vec3Batch directions{};
  FloatBatch pdfs;
  RgbBatch colors;
  sample(environment, count, random, directions, pdfs, simd);
  radiance(environment, count, directions, colors, simd);

  LaneSet facing = 0;
  for_each_packed(hits.lanes, [&](std::size_t k, std::size_t i) {
    if (pdfs[k] <= 0 || dot(directions.get(k), hits.points.normal.get(i)) <= 0) return;
    facing |= lane(i);
    shadow_rays_.set(i, hits.origin.get(i), directions.get(k), 0, endless);
    samples.radiance.set(i, colors.get(k));
    samples.pdf[i] = pdfs[k];
  });
  keep_unoccluded(facing, point, seeds, samples);
}

void LightSampler::sample_emitters(const Hits& hits, const IntBatch& seeds, int bounce,
                                   LightSamples& samples) {
  samples.direction.fill({});
  const CpuScene& prepared = *context_.prepared;
  const Emitters& emitters = prepared.emitters;
  if (emitters.empty()) return;
  const SequencePoint& point = context_.plan->bounces[bounce].emitter;
  Vec3Batch random;
  draw_random(point, seeds, random, prepared.simd());

  LaneSet facing = 0;
  for_each_lane(hits.lanes, [&](std::size_t i) {
    const Emitters::Point source = emitters.sample(prepared.geometry(), random.get(i));
    const Vec3 offset = source.position - hits.origin.get(i);
    const Vec3 direction = normalize(offset);
    samples.pdf[i] = solid_angle_pdf(emitters.area_pdf(source.part), dot(offset, offset),
                                     std::abs(dot(direction, source.normal)));
    if (samples.pdf[i] <= 0 || dot(direction, hits.points.normal.get(i)) <= 0) return;
    facing |= lane(i);
    shadow_rays_.set(i, hits.origin.get(i), direction, 0, shadow_ray_share * length(offset));
    samples.radiance.set(i, prepared.bindings[source.part].surface->emission.color);
  });
  keep_unoccluded(facing, point, seeds, samples);
}

void LightSampler::keep_unoccluded(LaneSet lanes, const SequencePoint& random,
                                   const IntBatch& seeds, LightSamples& samples) {
  context_.caster.occluded(shadow_rays_, lanes, Coherence::scattered, random, seeds);
  for_each_lane(lanes, [&](std::size_t i) {
    if (shadow_rays_.far(i) >= 0) samples.direction.set(i, shadow_rays_.direction(i));
  });
}

}  // namespace trama::cpu
