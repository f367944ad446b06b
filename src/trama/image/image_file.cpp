// Reads images from their rasters, and writes them in the format that an extension names.
#include "trama/image/image_file.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/text/charset.h"
#include "trama/image/formats/codecs.h"

namespace trama {
namespace {

using Sample = RasterLayout::Sample;

/// The usual spelling of an extension that can be written.
std::string writable_extension(const std::string& extension, const std::string& subject) {
  if (extension == ".jpeg") return ".jpg";
  if (extension == ".tiff") return ".tif";
  for (const char* known : {".png", ".jpg", ".tif", ".exr", ".hdr"}) {
    if (extension == known) return extension;
  }
  throw RequestError(subject, "the name does not end in an image format that trama writes",
                     "End it in .png, .jpg, .tif, .exr or .hdr");
}

}  // namespace

void codecs::fail_damaged(const std::string& name, std::string_view format,
                          std::string_view cause) {
  if (cause.ends_with('.')) cause.remove_suffix(1);
  throw FormatError(name, fmt::format("is a damaged {} image ({})", format, as_utf8(cause)),
                    "Copy it again, or save it anew");
}

void codecs::require_plausible(const RasterLayout& layout, const std::string& name,
                               std::uint64_t file_size) {
  if (layout.min_file_bytes <= file_size) return;
  fail_damaged(name, layout.format,
               fmt::format("it claims more pixels than {} can hold", format_bytes(file_size)));
}

Image decode_image(ByteView bytes, const std::string& name, Encoding encoding) {
  const DecodeOptions options{.follows_profile = encoding.curve == Encoding::Curve::automatic};
  return image_from_raster(decode_raster(bytes, name, options), encoding);
}

Image read_image(const std::string& path, Encoding encoding) {
  return decode_image(read_file(path), path, encoding);
}

ByteImage decode_byte_image(ByteView bytes, const std::string& name) {
  return byte_image_from_raster(decode_raster(bytes, name, {.follows_profile = false}));
}

ByteImage byte_image_from_raster(Raster raster) {
  if (raster.sample != Sample::u8 || raster.premultiplied) {
    const Encoding curve = raster.sample == Sample::f32 ? Encoding{} : linear_encoding;
    raster = raster_from_image(image_from_raster(raster, linear_encoding), Sample::u8, curve);
  }
  ByteImage image{raster.width, raster.height, raster.has_alpha(), Bytes(4 * raster.pixel_count())};
  const std::size_t step = raster.channels;
  const std::size_t green = step < 3 ? 0 : 1;
  const std::uint8_t* from = raster.samples().data();
  const bool has_alpha = image.has_alpha;
  std::uint8_t* const end = image.rgba.data() + image.rgba.size();
  for (std::uint8_t* to = image.rgba.data(); to != end; to += 4, from += step) {
    const std::array<std::uint8_t, 4> pixel{from[0], from[green], from[2 * green],
                                            has_alpha ? from[step - 1] : std::uint8_t{255}};
    std::memcpy(to, pixel.data(), pixel.size());
  }
  return image;
}

Bytes encode_image(const Image& image, const std::string& extension,
                   const ImageWriteOptions& options) {
  const std::string format = writable_extension(extension, extension);
  require_image_size("", image.width(), image.height());
  const auto as = [&](Sample sample) { return raster_from_image(image, sample, options.encoding); };
  if (format == ".exr") return codecs::encode_exr(as(Sample::f32), options.deep);
  if (format == ".hdr") return codecs::encode_radiance(as(Sample::f32));
  const bool is_srgb = resolved(options.encoding, Sample::u8).curve == Encoding::Curve::srgb;
  if (format == ".jpg") return codecs::encode_jpeg(as(Sample::u8), is_srgb, options.jpeg_quality);
  const Raster raster = as(options.deep ? Sample::u16 : Sample::u8);
  return format == ".png" ? codecs::encode_png(raster, is_srgb)
                          : codecs::encode_tiff(raster, is_srgb);
}

void write_image(const std::string& path, const Image& image, const ImageWriteOptions& options) {
  write_file(path, encode_image(image, writable_extension(file_extension(path), path), options));
}

void require_writable_image(const std::string& path) {
  writable_extension(file_extension(path), path);
  require_writable(path);
}

}  // namespace trama
