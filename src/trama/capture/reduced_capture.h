#pragma once

#include <memory>

#include "trama/capture/capture.h"

namespace trama {

/// The info of the capture that reduced() gives. The physical size stays.
CaptureInfo reduced_info(CaptureInfo info, int max_side);

/// A capture with at most `max_side` texels on its longer side, each the mean in linear light of
/// the area that it covers. It is `whole` itself if that is small enough, or if `max_side` is 0.
std::shared_ptr<const Capture> reduced(std::shared_ptr<const Capture> whole, int max_side);
/// The same for a capture that outlives the result.
std::shared_ptr<const Capture> reduced(const Capture& whole, int max_side);

}  // namespace trama
