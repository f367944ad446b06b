#pragma once

#include <cstdint>
#include <vector>

#include "trama/capture/capture.h"

namespace trama {

struct WeightedShot {
  std::uint32_t shot;
  float weight;
};

/// A full grid of lights and views that stands for a capture's shots. It has the capture's own
/// directions, unless those are so scattered that most pairs would be missing; then it has an even
/// choice of them.
class PairGrid {
 public:
  /// `info` must outlive it.
  explicit PairGrid(const CaptureInfo& info);

  const std::vector<Direction>& lights() const { return lights_; }
  const std::vector<Direction>& views() const { return views_; }
  /// Pair number `view * lights().size() + light`.
  std::size_t pair_count() const { return shot_of_pair_.size(); }

  /// The photograph of a pair or, where there is none, a blend of the nearest ones that follows
  /// their trend. The weights sum to 1, and some may be negative.
  std::vector<WeightedShot> shots_for(std::size_t pair) const;

 private:
  const CaptureInfo& info_;
  std::vector<Vec3> light_vectors_;
  std::vector<Vec3> view_vectors_;
  std::vector<Direction> lights_;
  std::vector<Direction> views_;
  std::vector<int> shot_of_pair_;
};

/// The sample under any light and view, a pixel for each texel. Between measured directions it
/// blends the sRGB-encoded photographs around them, as fitted materials do.
Image slice(const Capture& capture, Direction light, Direction view);

}  // namespace trama
