#pragma once

#include <cstdint>
#include <vector>

#include "trama/core/bytes.h"
#include "trama/synth/micro_surface.h"

namespace trama::synth {

/// Traces one ray for each point of a height field, all in one direction. Each step of such rays
/// shifts the whole field by the same amount, so that it needs only consecutive loads.
class ParallelRays {
 public:
  explicit ParallelRays(const MicroSurface& surface);

  /// For the ray from `view` through each point of the plane z = 0, the first point that it meets.
  std::vector<std::int32_t> visible_points(Vec3 view) const;
  /// How much of `light` reaches each point, from 0 to 255. A few spare bytes follow.
  Bytes lit_shares(Vec3 light, float penumbra) const;

  /// A place along the rays, relative to where they start.
  struct Step {
    /// In points.
    Vec2 shift;
    /// The same, split for bilinear filtering, with the whole part wrapped into the field.
    int column = 0;
    int row = 0;
    Vec2 fraction;
  };

  int size() const { return size_; }
  /// The heights of a row, in points, repeated so that reads need not wrap. `y` is below 3 sizes.
  const float* row(int y) const { return &rows_[(y % size_) * stride_]; }

 private:
  Step step(Vec2 shift) const;

  int size_;
  std::size_t stride_;
  std::vector<float> rows_;
  float lowest_ = 0;
  float highest_ = 0;
};

}  // namespace trama::synth
