#pragma once

#include "trama/render/cpu/cpu_scene.h"

namespace trama::cpu {

/// The directions in which a batch's paths go on from their hits.
struct BsdfSamples {
  /// The paths that go on.
  LaneSet lanes = 0;
  Vec3Batch direction{};
  /// What a path's throughput is multiplied by: the BSDF times the cosine, over the pdf.
  RgbBatch weight{};
  /// By solid angle. It is 0 for a perfect mirror, whose direction no other strategy can draw.
  FloatBatch pdf{};
};

/// Replaces the rays that made `hits` by rays along `samples`, with their differentials.
void spawn_rays(const CpuScene& prepared, const Hits& hits, const BsdfSamples& samples,
                RayBatch& batch);

}  // namespace trama::cpu
