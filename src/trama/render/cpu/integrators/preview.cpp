// The preview is a ray tracer in Whitted's sense (1980): a hit is lit by the lamps that it can see,
// and only a perfect mirror sends a further ray. The environment is a few distant lamps for
// measured materials, and prefiltered maps for plain ones. A light map replaces all of these.
#include "trama/render/cpu/integrators/preview.h"

namespace trama::cpu {
namespace {

/// A mirror ray that carries less than this could not change an 8-bit picture, and is not traced.
constexpr float min_throughput = 1e-3F;

}  // namespace

void PreviewIntegrator::trace(RayBatch& batch, RgbaBatch& result) {
  const SamplePlan& plan = *context_.plan;
  context_.caster.intersect_camera_rays(batch, all_lanes, hits_);
  backdrop_.show(context_, batch, ~hits_.lanes, result.rgb, &result.alpha);
  shade_hits(batch, Coherence::coherent, result.rgb);
  if (mirrors_.lanes == 0) return;

  // Without mirror rays, a mirror still shows the backdrop.
  const bool traces = context_.prepared->scene.settings.mirrors && plan.bounces.size() > 1;
  RgbBatch throughput = mirrors_.weight;
  for (std::size_t bounce = 1; mirrors_.lanes != 0; ++bounce) {
    const LaneSet lanes = mirrors_.lanes;
    spawn_rays(*context_.prepared, hits_, mirrors_, batch);
    hits_.lanes = 0;
    if (traces) {
      context_.caster.intersect_surfaces(batch, lanes, Coherence::scattered,
                                         plan.bounces[bounce].opacity, hits_);
    }
    RgbBatch radiance{};
    backdrop_.show(context_, batch, lanes & ~hits_.lanes, radiance, nullptr);
    shade_hits(batch, Coherence::scattered, radiance);
    for_each_lane(lanes, [&](std::size_t i) {
      result.rgb.set(i, result.rgb.get(i) + throughput.get(i) * radiance.get(i));
      throughput.set(i, throughput.get(i) * mirrors_.weight.get(i));
      if (max_component(throughput.get(i)) < min_throughput) mirrors_.lanes &= ~lane(i);
    });
    if (bounce + 1 >= plan.bounces.size()) break;
  }
}

void PreviewIntegrator::shade_hits(const RayBatch& batch, Coherence coherence, RgbBatch& radiance) {
  const CpuScene& prepared = *context_.prepared;
  mirrors_.lanes = 0;
  if (hits_.lanes == 0) return;
  std::span<const LampLight> lights;
  if (!prepared.light_map) {
    lights = context_.direct_light(hits_, batch.seeds, context_.plan->lamps.size(), coherence);
  }
  for_each_binding(prepared, hits_, [&](const MaterialBinding& binding, LaneSet lanes) {
    if (binding.direct != nullptr) {
      direct_shader_.shade(prepared, *binding.direct, hits_, lanes, lights, context_.plan->dither,
                           radiance);
    } else {
      shade_surface(batch, *binding.surface, lanes, lights, radiance);
    }
  });
}

void PreviewIntegrator::shade_surface(const RayBatch& batch, const Surface& surface, LaneSet lanes,
                                      std::span<const LampLight> lights, RgbBatch& radiance) {
  const CpuScene& prepared = *context_.prepared;
  const SamplePlan& plan = *context_.plan;
  RgbBatch sum;
  shader_.prepare(prepared, surface, batch.rays, hits_, lanes, plan.dither, sum);
  if (prepared.light_map) {
    add_baked_light(batch, lanes, sum);
  } else {
    shader_.add_lamps(lights.first(plan.light_count), sum);
  }
  if (prepared.scene.environment.map && !prepared.light_map) {
    // The prefiltered light knows no shadows, so it is dimmed as the environment's lamps are.
    RgbBatch unshadowed;
    shader_.bsdf().reflect(prepared.scene.environment, plan.environment_lights, unshadowed);
    RgbBatch share;
    unshadowed_share(lights.subspan(plan.light_count), hits_.points.normal, share, prepared.simd());
    for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
      sum.set(k, sum.get(k) + unshadowed.get(k) * share.get(i));
    });
  }
  for_each_packed(lanes, [&](std::size_t k, std::size_t i) { radiance.set(i, sum.get(k)); });

  RgbBatch reflectance;
  Vec3Batch mirrored;
  if (!shader_.bsdf().mirror(reflectance, mirrored)) return;
  for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    if (max_component(reflectance.get(k)) < min_throughput) return;
    mirrors_.lanes |= lane(i);
    mirrors_.direction.set(i, mirrored.get(k));
    mirrors_.weight.set(i, reflectance.get(k));
  });
}

void PreviewIntegrator::add_baked_light(const RayBatch& batch, LaneSet lanes,
                                        RgbBatch& packed_radiance) {
  std::array<BakedLight, batch_size> baked;
  Vec3Batch directions{};
  const TexturePoints& points = hits_.points;
  for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    baked[k] = look_up(*context_.prepared->light_map,
                       {static_cast<std::uint32_t>(batch.rays.triangle(i)), batch.rays.weights(i),
                        points.backside[i] > 0, points.position.get(i), points.normal.get(i)});
    directions.set(k, baked[k].direction);
  });
  RgbBatch values;
  shader_.bsdf().evaluate({&directions, 1}, {&values, 1});
  RgbBatch albedo;
  shader_.bsdf().albedo(albedo);
  for (int k = 0; k < std::popcount(lanes); ++k) {
    packed_radiance.set(k, packed_radiance.get(k) + values.get(k) * baked[k].direct +
                               albedo.get(k) * baked[k].ambient);
  }
}

}  // namespace trama::cpu
