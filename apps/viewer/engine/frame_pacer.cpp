#include "viewer/engine/frame_pacer.h"

#include <array>

namespace trama::viewer {
namespace {

constexpr std::array<Quality, 9> steps{{{1, -1},
                                        {1, 32},
                                        {0.8F, 32},
                                        {0.64F, 24},
                                        {0.5F, 16},
                                        {0.4F, 16},
                                        {0.3F, 16},
                                        {0.22F, 8},
                                        {0.15F, 8}}};

/// As a share of a full frame. It need only be rough, since every frame corrects the estimate.
double cost_of(Quality quality) {
  return quality.scale * quality.scale * (quality.components < 0 ? 1 : 0.85);
}

}  // namespace

Quality FramePacer::choose(float frames_per_second) {
  if (frames_per_second <= 0) return {};
  int step = 0;
  for (; step + 1 < std::ssize(steps); ++step) {
    // A better step must fit with room to spare, or the picture would flicker between two.
    const double room = step < step_ ? 0.8 : 0.95;
    if (full_frame_s_ * cost_of(steps[step]) * frames_per_second <= room) break;
  }
  return steps[step_ = step];
}

void FramePacer::record(Quality quality, double seconds) {
  const double full = seconds / cost_of(quality);
  full_frame_s_ = full_frame_s_ == 0 ? full : 0.6 * full_frame_s_ + 0.4 * full;
}

}  // namespace trama::viewer
