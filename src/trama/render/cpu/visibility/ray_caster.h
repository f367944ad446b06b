#pragma once

#include <vector>

#include "trama/render/cpu/visibility/packed_points.h"
#include "trama/render/sampling/sample_plan.h"

namespace trama::cpu {

/// A batch of shadow rays, as it was traced.
struct LoggedRays {
  LaneSet lanes;
  Coherence coherence;
  /// For each packet: its origins, starts, directions, times and ends.
  std::array<std::array<RayPacket::Floats, 9>, batch_size / packet_size> packets;
};

/// Follows rays through cut-outs to the surface that stops them. Keep one for each thread.
///
/// A ray draws one number, and stops where the share of light that is left falls below it. In the
/// first sample that number is a half.
class RayCaster {
 public:
  void begin(const CpuScene& prepared, const SamplePlan& plan) {
    prepared_ = &prepared;
    plan_ = &plan;
  }
  /// Appends to `log`, unless it is null, every batch that is given to occluded().
  void set_log(std::vector<LoggedRays>* log) { log_ = log; }

  /// Records in each of the batch's `lanes` the hit that stops it, if there is one.
  void intersect(RayBatch& batch, LaneSet lanes, Coherence coherence, const SequencePoint& random);
  /// The same, and describes those hits.
  void intersect_surfaces(RayBatch& batch, LaneSet lanes, Coherence coherence,
                          const SequencePoint& random, Hits& hits);
  /// The same for rays from the camera, which also pass through the backs of one-sided surfaces.
  void intersect_camera_rays(RayBatch& batch, LaneSet lanes, Hits& hits);
  /// Makes `far` negative for each of the rays that something stops.
  void occluded(Rays& rays, LaneSet lanes, Coherence coherence, const SequencePoint& random,
                const IntBatch& seeds);

 private:
  void describe(const RayBatch& batch, LaneSet lanes, Hits& hits) const;
  /// Records for each ray the hit that stops it, and returns the rays that have one.
  LaneSet pass_cutouts(Rays& rays, const Differentials& differentials, LaneSet lanes,
                       Coherence coherence, const SequencePoint& random, const IntBatch& seeds);

  const CpuScene* prepared_ = nullptr;
  const SamplePlan* plan_ = nullptr;
  std::vector<LoggedRays>* log_ = nullptr;
  Hits layer_;
  PackedPoints packed_;
  Differentials no_differentials_;
};

}  // namespace trama::cpu
