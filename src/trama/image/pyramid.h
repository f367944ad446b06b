#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "trama/image/byte_image.h"
#include "trama/image/image.h"

namespace trama {

/// An RGBA image and its mipmaps, down to one texel. Each level is the box average of the one
/// before in linear light, with colours (but not linear bytes) weighted by their alpha.
class ImagePyramid {
 public:
  /// Texels hold straight alpha, which is always linear.
  enum class Format { srgb_bytes, linear_bytes, floats };

  struct Level {
    int width = 0;
    int height = 0;
    /// The index of its first texel, among those of all levels.
    std::size_t offset = 0;
  };

  /// Keeps the bytes as they are. `is_srgb` is true for colours, and false for other numbers.
  ImagePyramid(ByteImage image, bool is_srgb);
  explicit ImagePyramid(const Image& image);

  Format format() const { return format_; }
  bool has_alpha() const { return has_alpha_; }
  int width() const { return levels_[0].width; }
  int height() const { return levels_[0].height; }
  /// The finest comes first. Sides are halved and rounded down, as on a GPU.
  std::span<const Level> levels() const { return levels_; }

  /// Four values a texel, in rows from the top. Only the one that format() names has any.
  /// The levels follow one another in memory.
  std::span<const std::uint8_t> bytes(int level) const;
  std::span<const float> floats(int level) const;
  /// A level in linear floats, with four channels if there is alpha and three otherwise.
  Image image(int level = 0) const;

 private:
  Format format_;
  bool has_alpha_;
  std::vector<Level> levels_;
  Bytes bytes_;
  std::vector<float> floats_;
};

/// Added to a texel's alpha when colours are averaged, so that transparent areas keep their
/// colours. It is below one step of 8-bit alpha, so any visible texel outweighs a transparent one.
inline constexpr float transparent_weight = 1.0F / 1024;

/// The image at another size, each pixel the average of the area that it covers.
Image resize(const Image& image, int width, int height);

}  // namespace trama
