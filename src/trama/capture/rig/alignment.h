#pragma once

#include "trama/capture/rig/preview.h"

namespace trama {

/// Sets the motion of each preview of one view, against where most of them are. A steady set gets
/// none at all. After a large motion, it takes the previews of `capture` again.
void align_previews(const Capture& capture, Previews& previews, const Progress& progress);

/// From the middle of the image to a corner, in texels.
inline float radius_of(const CaptureInfo& info) {
  return std::hypot(static_cast<float>(info.width), static_cast<float>(info.height)) / 2;
}

}  // namespace trama
