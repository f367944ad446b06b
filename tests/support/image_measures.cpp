#include "support/image_measures.h"

namespace trama::test {

Rgb mean_color(const Image& image) {
  Rgb sum;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) sum += image.rgb(x, y);
  }
  return sum / static_cast<float>(image.pixel_count());
}

float largest_difference(std::span<const float> a, std::span<const float> b) {
  if (a.size() != b.size()) return INFINITY;
  float largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const float difference = std::abs(a[i] - b[i]);
    if (std::isnan(difference)) return INFINITY;
    largest = std::max(largest, difference);
  }
  return largest;
}

float largest_difference(const Image& a, const Image& b) {
  if (a.width() != b.width() || a.height() != b.height()) return INFINITY;
  return largest_difference(a.values(), b.values());
}

float largest_srgb_difference(Image a, Image b) {
  for (Image* image : {&a, &b}) {
    for (float& value : image->values()) value = srgb_from_linear(value);
  }
  return largest_difference(a, b);
}

}  // namespace trama::test
