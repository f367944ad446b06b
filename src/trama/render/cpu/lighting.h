#pragma once

#include <span>
#include <vector>

#include "trama/render/cpu/sight.h"

namespace trama::cpu {

/// What one lamp brings to a batch of points.
struct LampLight {
  const Lamp* lamp = nullptr;
  /// Where any of it arrives.
  LaneSet lit = 0;
  /// Towards the lamp.
  Vec3Batch direction{};
  /// The factor on the lamp's colour without shadows, and with them. Both are 0 outside the hits.
  FloatBatch open{};
  FloatBatch arriving{};
};

/// What white matte surfaces would show.
struct Irradiance {
  RgbBatch open;
  RgbBatch arriving;

  /// The share that shadows leave, and 1 where no light would come anyway.
  Rgb share(std::size_t i) const {
    const auto part = [](float some, float all) { return all > 0 ? some / all : 1; };
    return {part(arriving.x[i], open.x[i]), part(arriving.y[i], open.y[i]),
            part(arriving.z[i], open.z[i])};
  }
};

/// Finds the light that reaches points, whatever their material. Keep one for each thread.
class Lighting {
 public:
  void begin(const Stage& stage, const SamplePlan& plan);

  /// The light of the plan's first `lamp_count` lamps, until the next call. Of `hits` it reads the
  /// sets of lanes, positions, normals and origins. `coherence` is that of the rays that made them.
  std::span<const LampLight> gather(Sight& sight, const Hits& hits, const IntBatch& seeds,
                                    std::size_t lamp_count, Coherence coherence);

 private:
  const Stage* stage_ = nullptr;
  const SamplePlan* plan_ = nullptr;
  std::vector<LampLight> lights_;
  Rays shadow_rays_;
};

/// Fills `light` as if nothing cast shadows, and aims a shadow ray from each point that it lights.
void aim_at_lamp(const Hits& hits, const IntBatch& seeds, LampLight& light, Rays& rays,
                 SimdTarget simd);
/// Takes the light from the points whose ray was blocked.
void apply_shadows(const Rays& rays, LampLight& light, SimdTarget simd);
void sum_irradiance(std::span<const LampLight> lights, const Vec3Batch& normals, Irradiance& sum,
                    SimdTarget simd);

}  // namespace trama::cpu
