#pragma once

#include "trama/image/image.h"

namespace trama {

/// The cosine-weighted share of the sky that each texel of a height field sees, divided by the mean
/// share, and at most 1. Heights are in tile widths.
Image relative_occlusion(const Image& heights, bool periodic);

}  // namespace trama
