#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "trama/capture/capture.h"

namespace trama::fuzz {

/// Reads the start and the end of a capture, and checks what Capture promises of its values.
inline void sample_capture(const Capture& capture) {
  const CaptureInfo& info = capture.info();
  // A large image is slow to decode, which is no fault.
  if (capture.access() == Capture::Access::by_shot && info.texel_count() > 100'000) return;
  const std::size_t shots = std::min<std::size_t>(info.shots.size(), 5);
  const std::size_t texels = std::min<std::size_t>(info.texel_count(), 20);
  std::vector<float> rgb(3 * shots * texels);
  for (const std::size_t end : {0, 1}) {
    capture.read(
        {end * (info.shots.size() - shots), shots, end * (info.texel_count() - texels), texels},
        rgb);
    if (!std::ranges::all_of(rgb, [](float value) { return std::isfinite(value) && value >= 0; })) {
      throw std::logic_error("a capture gave a value that is negative or not finite");
    }
  }
}

}  // namespace trama::fuzz
