#pragma once

#include "trama/render/cpu/integrators/trace_context.h"

namespace trama::cpu {

/// For each hit of a batch, a direction that was drawn towards a source of light.
struct LightSamples {
  /// Zero where none was drawn, where it lies below the surface, and where it is occluded.
  Vec3Batch direction{};
  RgbBatch radiance{};
  /// By solid angle.
  FloatBatch pdf{};
};

/// The weight of a sample that one of two strategies drew, by the power heuristic (Veach and
/// Guibas 1995). The weights of the two add up to 1 for every direction.
inline float mis_weight(float own_pdf, float other_pdf) {
  return 1 / (1 + square(other_pdf / own_pdf));
}

/// Next-event estimation: draws directions towards light, and traces their shadow rays. `bounce`
/// selects the random numbers. Keep one for each thread.
class LightSampler {
 public:
  explicit LightSampler(TraceContext& context) : context_(context) {}

  /// In proportion to the environment's brightness.
  void sample_environment(const Hits& hits, const IntBatch& seeds, int bounce,
                          LightSamples& samples);
  /// Towards a point on a glowing triangle, in proportion to its power.
  void sample_emitters(const Hits& hits, const IntBatch& seeds, int bounce, LightSamples& samples);

 private:
  /// Traces `shadow_rays_`, and gives a direction to the samples whose ray arrives.
  void keep_unoccluded(LaneSet lanes, const SequencePoint& random, const IntBatch& seeds,
                       LightSamples& samples);

  TraceContext& context_;
  Rays shadow_rays_;
};

/// The pdf by solid angle of a point that was drawn with `area_pdf`, and is seen from
/// `distance_squared` away at an angle to its normal with this cosine.
inline float solid_angle_pdf(float area_pdf, float distance_squared, float cosine) {
  constexpr float min_cosine = 1e-9F;  // keeps an edge-on triangle's pdf finite
  return area_pdf * distance_squared / std::max(cosine, min_cosine);
}

}  // namespace trama::cpu
