#include "trama/render/cpu/lighting.h"

#include "trama/render/cpu/shadow_maps.h"

namespace trama::cpu {

void Lighting::begin(const Stage& stage, const SamplePlan& plan) {
  stage_ = &stage;
  plan_ = &plan;
  lights_.resize(plan.lamps.size());
  for (std::size_t i = 0; i < lights_.size(); ++i) lights_[i].lamp = &plan.lamps[i];
}

std::span<const LampLight> Lighting::gather(Sight& sight, const Hits& hits, const IntBatch& seeds,
                                            std::size_t lamp_count, Coherence coherence) {
  const Stage& stage = *stage_;
  const std::span<LampLight> lights = std::span(lights_).first(lamp_count);
  for (std::size_t i = 0; i < lights.size(); ++i) {
    LampLight& light = lights[i];
    const Lamp& lamp = *light.lamp;
    aim_at_lamp(hits, seeds, light, shadow_rays_, stage.simd());
    if (light.lit == 0 || lamp.reach == 0) continue;
    if (i < plan_->light_count && stage.shadow_maps[i]) {
      apply_shadow_map(*stage.shadow_maps[i], stage.scene.settings, hits, light, stage.simd());
      continue;
    }
    sight.find_blocked(shadow_rays_, light.lit,
                       lamp.kind == Lamp::Kind::sky ? Coherence::scattered : coherence, lamp.random,
                       seeds);
    apply_shadows(shadow_rays_, light, stage.simd());
  }
  if (!plan_->occlusion_dims_lights || lamp_count < lights_.size()) return lights;

  // The black sky came last, so its rays are still here.
  const std::span<LampLight> dimmed = lights.first(plan_->light_count);
  for (LampLight& light : dimmed) apply_shadows(shadow_rays_, light, stage.simd());
  return dimmed;
}

}  // namespace trama::cpu
