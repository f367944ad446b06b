// Chooses the codec for an image: by its signature to read it, and by its extension to write it.
#include "trama/image/image_file.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/half.h"
#include "trama/core/text/charset.h"
#include "trama/image/formats/codecs.h"

namespace trama {
namespace {

using namespace std::string_view_literals;
using codecs::Extent;
using Sample = RasterLayout::Sample;

struct Signature {
  std::string_view magic;
  Raster (*decode)(ByteView, const std::string&, Extent);
};
constexpr std::array<Signature, 9> signatures{{{"\xFF\xD8\xFF", codecs::decode_jpeg},
                                               {"\x89PNG", codecs::decode_png},
                                               {"II*\0"sv, codecs::decode_tiff},
                                               {"MM\0*"sv, codecs::decode_tiff},
                                               {"II+\0"sv, codecs::decode_tiff},
                                               {"MM\0+"sv, codecs::decode_tiff},
                                               {"v/1\x01", codecs::decode_exr},
                                               {"#?", codecs::decode_radiance},
                                               {"BM", codecs::decode_bmp_or_tga}}};

const Signature* signature_of(ByteView bytes) {
  for (const Signature& signature : signatures) {
    if (text_of(bytes).starts_with(signature.magic)) return &signature;
  }
  return nullptr;
}

std::string describe_unknown(ByteView bytes) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> marks{
      {{"GIF8", "GIF"},
       {"WEBP", "WebP"},
       {"\xABKTX", "KTX"},
       {"DDS ", "DDS"},
       {"8BPS", "Photoshop"},
       {"ftyp", "HEIF or AVIF"}}};
  for (const auto& [mark, format] : marks) {
    if (text_of(bytes).substr(0, 12).find(mark) != std::string_view::npos) {
      return fmt::format("is a {} image, which trama does not read", format);
    }
  }
  return bytes.empty() ? "is empty" : "is not an image that trama can read";
}

Raster decode(ByteView bytes, const std::string& name, Extent extent) {
  if (const Signature* signature = signature_of(bytes))
    return signature->decode(bytes, name, extent);
  if (codecs::looks_like_tga(bytes)) return codecs::decode_bmp_or_tga(bytes, name, extent);
  throw FormatError(name, describe_unknown(bytes),
                    "Save it as JPEG, PNG, TIFF, OpenEXR, Radiance HDR, TGA or BMP");
}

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

bool has_image_signature(ByteView bytes) { return signature_of(bytes) != nullptr; }

RasterLayout decode_layout(ByteView head, const std::string& name, std::uint64_t file_size) {
  const RasterLayout layout = decode(head, name, Extent::header);
  codecs::require_plausible(layout, name, file_size);
  return layout;
}

Raster decode_raster(ByteView bytes, const std::string& name) {
  Raster raster = decode(bytes, name, Extent::whole);
  if (raster.sample == Sample::f32) {
    for (float& value : raster.samples<float>()) {
      if (!std::isfinite(value)) value = float_from_half(half_from_float(value));
    }
  }
  return raster;
}

Image decode_image(ByteView bytes, const std::string& name, Encoding encoding) {
  return image_from_raster(decode_raster(bytes, name), encoding);
}

Image read_image(const std::string& path, Encoding encoding) {
  return decode_image(read_file(path), path, encoding);
}

ByteImage decode_byte_image(ByteView bytes, const std::string& name) {
  Raster raster = decode_raster(bytes, name);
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
  if (format == ".jpg") return codecs::encode_jpeg(as(Sample::u8), options.jpeg_quality);
  const Raster raster = as(options.deep ? Sample::u16 : Sample::u8);
  return format == ".png" ? codecs::encode_png(raster) : codecs::encode_tiff(raster);
}

void write_image(const std::string& path, const Image& image, const ImageWriteOptions& options) {
  write_file(path, encode_image(image, writable_extension(file_extension(path), path), options));
}

void require_writable_image(const std::string& path) {
  writable_extension(file_extension(path), path);
  require_writable(path);
}

}  // namespace trama
