#pragma once

#include "trama/render/cpu/shading/lighting.h"

namespace trama::cpu {

/// What one thread's integrators share while they work on one sample of a scene.
struct TraceContext {
  /// Both must outlive the calls that follow.
  void begin(const CpuScene& scene, const SamplePlan& sample_plan) {
    prepared = &scene;
    plan = &sample_plan;
    caster.begin(scene, sample_plan);
    lighting.begin(scene, sample_plan);
  }

  /// The light of the plan's first `lamp_count` lamps, with shadows: see Lighting::gather().
  std::span<const LampLight> direct_light(const Hits& hits, const IntBatch& seeds,
                                          std::size_t lamp_count, Coherence coherence) {
    return lighting.gather(caster, hits, seeds, lamp_count, coherence);
  }

  const CpuScene* prepared = nullptr;
  const SamplePlan* plan = nullptr;
  RayCaster caster;
  Lighting lighting;
};

}  // namespace trama::cpu
