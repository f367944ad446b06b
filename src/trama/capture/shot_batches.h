#pragma once

#include <functional>

#include "trama/capture/capture.h"
#include "trama/core/progress.h"

namespace trama {

/// Consecutive whole shots, as [shot][channel][texel].
struct ShotBatch {
  std::size_t first = 0;
  std::size_t count = 0;
  std::span<float> rgb;

  std::span<float> shot(std::size_t i) const {
    return rgb.subspan(i * (rgb.size() / count), rgb.size() / count);
  }
};

/// Hands all shots of a capture to `take`, in order, about 100 MB at a time. They are read on all
/// cores, in the way that is cheap for the capture.
void for_each_batch(const Capture& capture, const std::function<void(const ShotBatch&)>& take,
                    const Progress& progress);

}  // namespace trama
