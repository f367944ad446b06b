#pragma once

#include <algorithm>
#include <cstdint>

namespace trama::gpu {

/// How many blocks of pixels to give the device at once. It follows the clock, so that a band takes
/// a few hundredths of a second: far below any watchdog, and soon enough for cancelling.
class BandSize {
 public:
  static constexpr double aim_seconds = 0.03;

  std::uint32_t blocks() const { return std::max(work_ / steps_, min_blocks); }

  /// Sets the expected cost of a pixel, in any unit. Bands shrink in proportion to it.
  void set_steps(double steps) { steps_ = steps; }

  /// Takes in how long a band took. The size shrinks at once, but at most doubles, since the band
  /// after an empty sky may cost far more. A band that was cut short can only shrink it.
  void learn(std::uint32_t done_blocks, double seconds) {
    const double fitting = done_blocks * aim_seconds / std::max(seconds, 1e-6);
    if (done_blocks == blocks() || fitting < done_blocks) {
      work_ = std::min(fitting, 2.0 * done_blocks) * steps_;
    }
  }

 private:
  /// However slow the device is, a band must be worth a submission.
  static constexpr double min_blocks = 4;

  /// Blocks times steps. It starts small, since the device's speed is not known yet.
  double work_ = 64;
  double steps_ = 1;
};

}  // namespace trama::gpu
