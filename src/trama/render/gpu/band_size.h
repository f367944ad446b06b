#pragma once

#include <algorithm>
#include <cstdint>

namespace trama::gpu {

/// How many blocks of pixels to give the device at once. It follows the clock, so that a band takes
/// a few hundredths of a second: far below any watchdog, and soon enough for cancelling.
class BandSize {
 public:
  static constexpr double aim_seconds = 0.03;

  std::uint32_t blocks() const { return std::max(work_ / steps_, 4.0); }

  /// How much there is to do for each pixel from now on, in any unit.
  void set_steps(double steps) { steps_ = steps; }

  /// Bands shrink at once and grow by steps, since the next may be far costlier than an empty sky.
  /// A short one that was quick says nothing.
  void learn(std::uint32_t done_blocks, double seconds) {
    const double fitting = done_blocks * aim_seconds / std::max(seconds, 1e-6);
    if (done_blocks == blocks() || fitting < done_blocks) {
      work_ = std::min(fitting, 2.0 * done_blocks) * steps_;
    }
  }

 private:
  double work_ = 64;
  double steps_ = 1;
};

}  // namespace trama::gpu
