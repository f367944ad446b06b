#pragma once

#include <span>

#include "trama/image/image.h"

namespace trama::test {

Rgb mean_color(const Image& image);

/// Infinite if the shapes differ or a value is not a number, so that no bound is met.
float largest_difference(std::span<const float> a, std::span<const float> b);
float largest_difference(const Image& a, const Image& b);
/// The same, after both are sRGB-encoded.
float largest_srgb_difference(Image a, Image b);

}  // namespace trama::test
