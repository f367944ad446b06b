#pragma once

#include "trama/render/cpu/integrators/backdrop.h"
#include "trama/render/cpu/integrators/bsdf_samples.h"
#include "trama/render/cpu/shading/direct_shader.h"
#include "trama/render/cpu/shading/hit_shader.h"

namespace trama::cpu {

/// The default integrator: direct light and perfect mirrors. Keep one for each thread.
class PreviewIntegrator {
 public:
  explicit PreviewIntegrator(TraceContext& context) : context_(context) {}

  /// Sets the radiance along a batch of camera rays, which it overwrites with later rays. `result`
  /// must start black and opaque.
  void trace(RayBatch& batch, RgbaBatch& result);

 private:
  /// Shades `hits_`, and notes in `mirrors_` those that reflect as a mirror does.
  void shade_hits(const RayBatch& batch, Coherence coherence, RgbBatch& radiance);
  void shade_surface(const RayBatch& batch, const Surface& surface, LaneSet lanes,
                     std::span<const LampLight> lights, RgbBatch& radiance);
  void add_baked_light(const RayBatch& batch, LaneSet lanes, RgbBatch& packed_radiance);

  TraceContext& context_;
  DirectShader direct_shader_;
  HitShader shader_;
  Backdrop backdrop_;
  Hits hits_;
  BsdfSamples mirrors_;
};

}  // namespace trama::cpu
