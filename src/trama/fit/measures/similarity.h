#pragma once

#include "trama/image/image.h"

// Measures of how alike two pictures look. Images have one size and linear colours, which are
// clamped to 0...1 as a screen would.
namespace trama {

/// Structural similarity (Wang et al. 2004), with their 11 x 11 Gaussian window wherever it fits,
/// on sRGB-encoded values, averaged over R, G and B. Smaller images get a smaller window. 1 is
/// equal.
double ssim(const Image& a, const Image& b);

/// The CIEDE2000 difference of two L*a*b* colours (Sharma, Wu and Dalal 2005).
double ciede2000(Vec3 lab_a, Vec3 lab_b);

/// Its mean over the pixels, or over 16,384 that are spread evenly in a larger image.
double mean_ciede2000(const Image& a, const Image& b);

}  // namespace trama
