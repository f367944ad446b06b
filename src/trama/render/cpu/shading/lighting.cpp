#include "trama/render/cpu/shading/lighting.h"

#include "trama/render/cpu/shading/shadow_maps.h"

namespace trama::cpu {

void Lighting::begin(const CpuScene& prepared, const SamplePlan& plan) {
  prepared_ = &prepared;
  plan_ = &plan;
  lights_.resize(plan.lamps.size());
  for (std::size_t i = 0; i < lights_.size(); ++i) lights_[i].lamp = &plan.lamps[i];
}

std::span<const LampLight> Lighting::gather(RayCaster& caster, const Hits& hits,
                                            const IntBatch& seeds, std::size_t lamp_count,
                                            Coherence coherence) {
  const CpuScene& prepared = *prepared_;
  const std::span<LampLight> lights = std::span(lights_).first(lamp_count);
  for (std::size_t i = 0; i < lights.size(); ++i) {
    LampLight& light = lights[i];
    const Lamp& lamp = *light.lamp;
    aim_at_lamp(hits, seeds, light, shadow_rays_, prepared.simd());
    if (light.lit == 0 || lamp.reach == 0) continue;
    if (i < plan_->light_count && prepared.shadow_maps[i]) {
      apply_shadow_map(*prepared.shadow_maps[i], prepared.scene.settings, hits, light,
                       prepared.simd());
      continue;
    }
    caster.occluded(shadow_rays_, light.lit,
                    lamp.kind == Lamp::Kind::sky ? Coherence::scattered : coherence, lamp.random,
                    seeds);
    apply_shadows(shadow_rays_, light, prepared.simd());
  }
  if (!plan_->occlusion_dims_lights || lamp_count < lights_.size()) return lights;

  // Ambient occlusion is a sky lamp without light, which came last. Its rays are still in
  // `shadow_rays_`, and now shadow every other lamp too.
  const std::span<LampLight> dimmed = lights.first(plan_->light_count);
  for (LampLight& light : dimmed) apply_shadows(shadow_rays_, light, prepared.simd());
  return dimmed;
}

}  // namespace trama::cpu
