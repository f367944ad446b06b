// Dynamic resolution: keeps a moving average of what a full frame would cost, and picks the best
// step of quality that fits in the time of a frame.
#include "viewer/engine/frame_pacer.h"

#include <array>

namespace trama::viewer {
namespace {

/// A frame with fewer components is guessed to take this share of the time of one with all.
constexpr double fewer_components_cost = 0.85;
/// The share of a frame's time that the present step may take, and that a better one may. The gap
/// between them keeps the picture from flickering between two steps.
constexpr double max_load_to_stay = 0.95;
constexpr double max_load_to_improve = 0.8;
/// The weights of the moving average. More on the newest frame follows a change sooner, and lets
/// one slow frame lower the quality.
constexpr double past_weight = 0.6;
constexpr double newest_weight = 0.4;

/// From the best to the cheapest. Finer steps would waste less of a frame, and change more often.
constexpr std::array<Quality, 9> steps{{{1, -1},
                                        {1, 32},
                                        {0.8F, 32},
                                        {0.64F, 24},
                                        {0.5F, 16},
                                        {0.4F, 16},
                                        {0.3F, 16},
                                        {0.22F, 8},
                                        {0.15F, 8}}};

/// The time of a frame as a share of a full one. It need only be rough, since every frame corrects
/// the estimate.
double cost_of(Quality quality) {
  return quality.scale * quality.scale * (quality.components < 0 ? 1 : fewer_components_cost);
}

}  // namespace

Quality FramePacer::choose(float frames_per_second) {
  if (frames_per_second <= 0) return {};
  int step = 0;
  for (; step + 1 < std::ssize(steps); ++step) {
    const double max_load = step < step_ ? max_load_to_improve : max_load_to_stay;
    if (full_frame_s_ * cost_of(steps[step]) * frames_per_second <= max_load) break;
  }
  return steps[step_ = step];
}

void FramePacer::record(Quality quality, double seconds) {
  const double full = seconds / cost_of(quality);
  full_frame_s_ = full_frame_s_ == 0 ? full : past_weight * full_frame_s_ + newest_weight * full;
}

}  // namespace trama::viewer
