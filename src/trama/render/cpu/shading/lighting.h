#pragma once

#include <span>
#include <vector>

#include "trama/render/cpu/visibility/ray_caster.h"

namespace trama::cpu {

/// What one lamp brings to a batch of points.
struct LampLight {
  const Lamp* lamp = nullptr;
  /// Where any of it arrives.
  LaneSet lit = 0;
  /// Towards the lamp.
  Vec3Batch direction{};
  /// The factor on the lamp's colour without shadows, and with them. Both are 0 outside the hits.
  FloatBatch unshadowed{};
  FloatBatch arriving{};
};

/// Finds the light that reaches points, whatever their material. Keep one for each thread.
class Lighting {
 public:
  void begin(const CpuScene& prepared, const SamplePlan& plan);

  /// The light of the plan's first `lamp_count` lamps, until the next call. Of `hits` it reads the
  /// sets of lanes, positions, normals and origins. `coherence` is that of the rays that made them.
  std::span<const LampLight> gather(RayCaster& caster, const Hits& hits, const IntBatch& seeds,
                                    std::size_t lamp_count, Coherence coherence);

 private:
  const CpuScene* prepared_ = nullptr;
  const SamplePlan* plan_ = nullptr;
  std::vector<LampLight> lights_;
  Rays shadow_rays_;
};

/// Fills `light` as if nothing cast shadows, and aims a shadow ray from each point that it lights.
void aim_at_lamp(const Hits& hits, const IntBatch& seeds, LampLight& light, Rays& rays,
                 SimdTarget simd);
/// Takes the light from the points whose ray was occluded.
void apply_shadows(const Rays& rays, LampLight& light, SimdTarget simd);
/// The share of these lamps' light that shadows leave on a matte surface, and 1 where none of it
/// would come anyway.
void unshadowed_share(std::span<const LampLight> lights, const Vec3Batch& normals, RgbBatch& share,
                      SimdTarget simd);

}  // namespace trama::cpu
