#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "trama/image/image_file.h"

namespace trama {

/// What an image file's header says.
struct RasterLayout {
  enum class Sample { u8, u16, f32 };

  int width = 0;
  int height = 0;
  /// Grey, grey and alpha, RGB, or RGB and alpha.
  int channels = 0;
  Sample sample = Sample::u8;
  /// Whether the colours have been multiplied by alpha.
  bool premultiplied = false;
  /// Whether the file states its primaries. If so, the samples have been converted to Rec. 709.
  bool known_primaries = false;
  /// "JPEG", "PNG" and so on.
  std::string_view format;
  /// The size of the smallest file of this format that could hold so many pixels.
  std::uint64_t min_file_bytes = 0;

  bool has_alpha() const { return channels % 2 == 0; }
  std::size_t pixel_count() const { return static_cast<std::size_t>(width) * height; }
  std::size_t sample_bytes() const { return std::size_t{1} << static_cast<int>(sample); }
  std::size_t pixel_bytes() const { return sample_bytes() * channels; }
  std::size_t row_bytes() const { return pixel_bytes() * width; }
};

/// The numbers of an image file, before any curve, in rows from the top with channels side by side.
class Raster : public RasterLayout {
 public:
  Raster() = default;
  explicit Raster(const RasterLayout& layout) : RasterLayout(layout) {}

  /// Allocates the samples without initialising them, so that a header's false claim costs little.
  void allocate();

  template <typename T = std::uint8_t>
  std::span<T> samples() const {
    return {reinterpret_cast<T*>(bytes_.get()), row_bytes() * height / sizeof(T)};
  }
  std::uint8_t* row(std::size_t y) const { return bytes_.get() + y * row_bytes(); }

 private:
  std::unique_ptr<std::uint8_t[]> bytes_;
};

/// One of the eight ways to lay down a picture: rows and columns swap first, then it is mirrored.
struct Orientation {
  bool transpose = false;
  bool flip_x = false;
  bool flip_y = false;
  friend bool operator==(Orientation, Orientation) = default;
};

Raster reoriented(Raster raster, Orientation orientation);

/// Reads the header from the first bytes of a file of `file_size`. Throws as decode_raster does.
RasterLayout decode_layout(ByteView head, const std::string& name, std::uint64_t file_size);
/// Floats come out finite. Throws FormatError or LimitError, blaming `name`.
Raster decode_raster(ByteView bytes, const std::string& name);
/// Whether the bytes begin as those of an image format that has a signature.
bool has_image_signature(ByteView bytes);

/// `encoding`, with an automatic curve replaced by the usual one for such samples.
Encoding resolved(Encoding encoding, RasterLayout::Sample sample);
/// Decodes a transfer curve, in place.
void linearize(std::span<float> values, Encoding encoding);
/// The linear values of one channel, for as many pixels from `first_pixel` on as `to` holds.
void read_channel(const Raster& raster, int channel, std::size_t first_pixel, Encoding encoding,
                  std::span<float> to);

Image image_from_raster(const Raster& raster, Encoding encoding);
/// Integers are clamped and rounded. NaN becomes 0.
Raster raster_from_image(const Image& image, RasterLayout::Sample sample, Encoding encoding);

}  // namespace trama
