#pragma once

#include <span>
#include <vector>

#include "trama/core/color.h"

namespace trama {

/// Floats in rows from the top, with the channels of a pixel side by side. Colours are linear.
/// One channel is grey, three are RGB, and a fourth is straight (not premultiplied) alpha.
class Image {
 public:
  Image() = default;
  /// Filled with `value`. Throws LimitError past the limits, before allocating.
  Image(int width, int height, int channels = 3, float value = 0);

  int width() const { return width_; }
  int height() const { return height_; }
  int channels() const { return channels_; }
  bool empty() const { return values_.empty(); }
  std::size_t pixel_count() const { return static_cast<std::size_t>(width_) * height_; }

  std::span<float> values() { return values_; }
  std::span<const float> values() const { return values_; }
  float& at(int x, int y, int channel = 0) { return values_[offset(x, y) + channel]; }
  const float& at(int x, int y, int channel = 0) const { return values_[offset(x, y) + channel]; }

  /// A grey image gives its value three times.
  Rgb rgb(int x, int y) const {
    const float* pixel = &at(x, y);
    return channels_ < 3 ? grey(pixel[0]) : Rgb{pixel[0], pixel[1], pixel[2]};
  }
  /// The image must have three channels or more.
  void set_rgb(int x, int y, Rgb color) {
    for (int c = 0; c < 3; ++c) at(x, y, c) = color[c];
  }

 private:
  std::size_t offset(int x, int y) const {
    return (static_cast<std::size_t>(y) * width_ + x) * channels_;
  }

  int width_ = 0;
  int height_ = 0;
  int channels_ = 0;
  std::vector<float> values_;
};

/// Throws LimitError, blaming `name`, unless an image may have this size.
void require_image_size(const std::string& name, std::int64_t width, std::int64_t height);

}  // namespace trama
