#pragma once

#include "trama/render/cpu/integrators/backdrop.h"
#include "trama/render/cpu/integrators/bsdf_samples.h"
#include "trama/render/cpu/integrators/light_sampler.h"
#include "trama/render/cpu/shading/hit_shader.h"

namespace trama::cpu {

/// Follows a batch of paths through all their bounces. Keep one for each thread.
///
/// Both calls add radiance to `result`, and overwrite the batch's rays with those of later bounces.
class PathTracer {
 public:
  explicit PathTracer(TraceContext& context) : context_(context), light_sampler_(context) {}

  /// For camera rays. `result` must start opaque.
  void trace(RayBatch& batch, RgbaBatch& result) { follow(batch, all_lanes, 0, result); }

  /// For rays that have left a surface already, in directions that were drawn with `bsdf_pdf`.
  void trace_scattered(RayBatch& batch, LaneSet lanes, const FloatBatch& bsdf_pdf,
                       RgbaBatch& result) {
    previous_bsdf_pdf_ = bsdf_pdf;
    follow(batch, lanes, 1, result);
  }

 private:
  /// The ways in which a direction towards light is drawn at a hit. The first two sample a source.
  enum Strategy { environment_sampling, emitter_sampling, bsdf_sampling, strategy_count };

  void follow(RayBatch& batch, LaneSet lanes, int first_bounce, RgbaBatch& result);
  /// Sets the light of the environment that these rays have escaped to, with its MIS weight.
  void hit_environment(const RayBatch& batch, LaneSet lanes, RgbBatch& radiance) const;
  /// Multiplies the packed glow of these hits by its MIS weight.
  void weigh_emission(const RayBatch& batch, LaneSet lanes, RgbBatch& emission) const;
  /// Sets the light that these hits emit or reflect straight from a source, and their entries of
  /// `bsdf_samples_`.
  void shade_surface(const RayBatch& batch, const Surface& surface, LaneSet lanes,
                     std::span<const LampLight> lamps, int bounce, RgbBatch& radiance);

  TraceContext& context_;
  LightSampler light_sampler_;
  HitShader shader_;
  Backdrop backdrop_;
  Hits hits_;
  /// By Strategy.
  std::array<LightSamples, bsdf_sampling> light_samples_;
  BsdfSamples bsdf_samples_;
  /// The pdf with which each of the current rays was drawn, as in BsdfSamples.
  FloatBatch previous_bsdf_pdf_{};
  /// By Strategy, and packed: the directions, and the BSDF's value for them.
  std::array<Vec3Batch, strategy_count> directions_{};
  std::array<RgbBatch, strategy_count> bsdf_values_{};
};

}  // namespace trama::cpu
