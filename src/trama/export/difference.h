#pragma once

#include "trama/image/image.h"

namespace trama {

/// The errors of a good fit are too faint to see unless they are amplified.
inline constexpr float difference_gain = 4;

/// How two pictures differ in their sRGB values, which are clamped to 0...1.
struct Difference {
  /// How far they are apart, times difference_gain: black where they agree.
  Image image;
  double psnr_db = 0;
};

/// Throws RequestError unless the two have one size.
Difference difference(const Image& photograph, const Image& fitted);

}  // namespace trama
