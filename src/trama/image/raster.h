#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "trama/core/progress.h"
#include "trama/image/image_file.h"
#include "trama/image/metadata.h"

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
  /// Whether the four channels are amounts of ink. Only a codec's own raster has them.
  bool is_cmyk = false;
  ImageMetadata metadata;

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
  explicit Raster(RasterLayout layout) : RasterLayout(std::move(layout)) {}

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

/// Calls `work` with a zero of the samples' type.
template <typename Work>
void with_sample_type(RasterLayout::Sample sample, const Work& work) {
  switch (sample) {
    case RasterLayout::Sample::u8:
      return work(std::uint8_t{});
    case RasterLayout::Sample::u16:
      return work(std::uint16_t{});
    case RasterLayout::Sample::f32:
      return work(float{});
  }
}

Raster reoriented(Raster raster, Orientation orientation);

/// Which of a file's statements about its pixels are followed.
struct DecodeOptions {
  /// If so, the samples mean what an automatic Encoding takes them for: integers that are not sRGB,
  /// and floats that are not linear Rec. 709, come out converted to floats that are.
  bool follows_profile = true;
  bool follows_orientation = true;
  /// The gains with which a camera RAW file is developed, in place of its own.
  std::optional<Rgb> white_balance;
  /// Is told of a profile that cannot be used. Without it, such a profile is a FormatError.
  std::optional<Progress> warnings;
};
inline const DecodeOptions as_stored{.follows_profile = false, .follows_orientation = false};

/// The layout that decode_raster gives, from the first bytes of a file of `file_size`. They must be
/// all of it unless it has_leading_header(). Throws as decode_raster does.
RasterLayout decode_layout(ByteView head, const std::string& name, std::uint64_t file_size,
                           const DecodeOptions& options = {});
/// The same, from the layout as_stored.
RasterLayout decoded_layout(RasterLayout layout, const DecodeOptions& options);
/// Floats come out finite. Throws FormatError or LimitError, blaming `name`.
Raster decode_raster(ByteView bytes, const std::string& name, const DecodeOptions& options = {});
/// Whether a file that begins so has all its tags before its pixels.
bool has_leading_header(ByteView head);
bool has_camera_raw_extension(std::string_view name);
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
/// Deeper samples are rounded, and floats are sRGB-encoded first.
ByteImage byte_image_from_raster(Raster raster);
/// Integers are clamped and rounded. NaN becomes 0.
Raster raster_from_image(const Image& image, RasterLayout::Sample sample, Encoding encoding);

}  // namespace trama
