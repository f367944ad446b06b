// Chooses the codec for an image file by its signature, and follows what the file says of its
// colours and its rotation.
#include <fmt/core.h>

#include <utility>

#include "trama/core/error.h"
#include "trama/core/half.h"
#include "trama/core/text/text.h"
#include "trama/image/color/color_profile.h"
#include "trama/image/formats/codecs.h"

namespace trama {
namespace {

using namespace std::string_view_literals;
using codecs::Extent;

struct Signature {
  std::string_view magic;
  /// Null for camera RAW.
  Raster (*decode)(ByteView, const std::string&, Extent) = nullptr;
  std::size_t offset = 0;
};
constexpr std::array<Signature, 24> signatures{{{"\xFF\xD8\xFF", codecs::decode_jpeg},
                                                {"\x89PNG", codecs::decode_png},
                                                {"II*\0\x10\0\0\0CR"sv},  // Canon's CR2
                                                {"II*\0"sv, codecs::decode_tiff},
                                                {"MM\0*"sv, codecs::decode_tiff},
                                                {"II+\0"sv, codecs::decode_tiff},
                                                {"MM\0+"sv, codecs::decode_tiff},
                                                {"v/1\x01", codecs::decode_exr},
                                                {"#?", codecs::decode_radiance},
                                                {"BM", codecs::decode_bmp_or_tga},
                                                {"WEBPVP8", codecs::decode_webp, 8},
                                                {"ftyphei", codecs::decode_heif, 4},
                                                {"ftypmif1", codecs::decode_heif, 4},
                                                {"ftypmsf1", codecs::decode_heif, 4},
                                                {"ftypavif", codecs::decode_heif, 4},
                                                {"ftypcrx ", nullptr, 4},  // Canon's CR3
                                                {"HEAPCCDR", nullptr, 6},  // Canon's CRW
                                                {"FUJIFILM"},
                                                {"IIRO\x08\0"sv},  // Olympus
                                                {"IIRS\x08\0"sv},
                                                {"MMOR\0"sv},
                                                {"IIU\0"sv},  // Panasonic
                                                {"\0MRM"sv},  // Minolta
                                                {"FOVb"}}};   // Sigma

const Signature* signature_of(ByteView bytes) {
  for (const Signature& signature : signatures) {
    const std::size_t offset = std::min(signature.offset, bytes.size());
    if (text_of(bytes).substr(offset).starts_with(signature.magic)) return &signature;
  }
  return nullptr;
}

std::string describe_unknown(ByteView bytes) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> marks{
      {{"GIF8", "GIF"}, {"\xABKTX", "KTX"}, {"DDS ", "DDS"}, {"8BPS", "Photoshop"}}};
  for (const auto& [mark, format] : marks) {
    if (text_of(bytes).starts_with(mark)) {
      return fmt::format("is a {} image, which trama does not read", format);
    }
  }
  return bytes.empty() ? "is empty" : "is not an image that trama can read";
}

Raster decode_stored(ByteView bytes, const std::string& name, Extent extent,
                     const DecodeOptions& options) {
  const Signature* signature = signature_of(bytes);
  if (signature == nullptr) {
    if (codecs::looks_like_tga(bytes)) return codecs::decode_bmp_or_tga(bytes, name, extent);
    throw FormatError(name, describe_unknown(bytes),
                      "Save it as JPEG, PNG, TIFF, WebP, OpenEXR, Radiance HDR, TGA or BMP");
  }
  // Most RAW files are TIFFs whose first image is a preview.
  const bool is_raw = signature->decode == nullptr ||
                      (signature->decode == codecs::decode_tiff &&
                       (has_camera_raw_extension(name) || codecs::holds_sensor_data(bytes)));
  return is_raw ? codecs::decode_camera_raw(bytes, name, extent, options.white_balance)
                : signature->decode(bytes, name, extent);
}

/// Whether the profile is to be followed, and says something else than is usual for such samples.
bool needs_converting(const RasterLayout& layout, const DecodeOptions& options) {
  return options.follows_profile && layout.metadata.profile &&
         layout.metadata.profile->plain_curve != resolved({}, layout.sample).curve;
}

void settle_profile_fault(const ImageMetadata& metadata, const std::string& name,
                          const DecodeOptions& options) {
  if (!options.follows_profile || metadata.profile_fault.empty()) return;
  const std::string cause = "has a colour profile that " + metadata.profile_fault;
  if (options.warnings) {
    options.warnings->warn(fmt::format("{} {}. It is read without that profile.", name, cause));
  } else if (!metadata.profile) {
    throw FormatError(name, cause, "Save it anew as sRGB, or remove the profile");
  }
}

/// Without a profile, each ink is taken to absorb its own third of the sRGB codes.
template <typename T>
void subtract_inks(const Raster& inks, const Raster& rgb) {
  constexpr std::uint32_t full = std::numeric_limits<T>::max();
  const T* from = inks.samples<T>().data();
  T* to = rgb.samples<T>().data();
  for (std::size_t i = 0; i < inks.pixel_count(); ++i, from += 4) {
    for (int c = 0; c < 3; ++c) *to++ = ((full - from[c]) * (full - from[3]) + full / 2) / full;
  }
}

void make_finite(const Raster& raster) {
  if (raster.sample != Raster::Sample::f32) return;
  for (float& value : raster.samples<float>()) {
    if (!std::isfinite(value)) value = float_from_half(half_from_float(value));
  }
}

}  // namespace

bool has_image_signature(ByteView bytes) { return signature_of(bytes) != nullptr; }

bool has_leading_header(ByteView head) {
  const Signature* signature = signature_of(head);
  return signature == nullptr ||
         (signature->decode != nullptr && signature->decode != codecs::decode_tiff &&
          signature->decode != codecs::decode_webp && signature->decode != codecs::decode_heif);
}

bool has_camera_raw_extension(std::string_view name) {
  constexpr std::string_view extensions =
      ".dng .cr2 .cr3 .crw .nef .nrw .arw .sr2 .srf .raf .orf .rw2 .rwl .pef .srw .3fr .iiq .mrw "
      ".erf .kdc .dcr .mos .mef .raw ";
  const std::string_view end = name.substr(name.size() - std::min<std::size_t>(name.size(), 4));
  return end.starts_with('.') && extensions.find(lower_case(end) + ' ') != std::string_view::npos;
}

RasterLayout decoded_layout(RasterLayout layout, const DecodeOptions& options) {
  if (options.follows_orientation && layout.metadata.orientation.transpose)
    std::swap(layout.width, layout.height);
  if (needs_converting(layout, options)) layout.sample = Raster::Sample::f32;
  if (std::exchange(layout.is_cmyk, false)) layout.channels = 3;
  return layout;
}

RasterLayout decode_layout(ByteView head, const std::string& name, std::uint64_t file_size,
                           const DecodeOptions& options) {
  const RasterLayout layout = decode_stored(head, name, Extent::header, options);
  codecs::require_plausible(layout, name, file_size);
  return decoded_layout(layout, options);
}

Raster decode_raster(ByteView bytes, const std::string& name, const DecodeOptions& options) {
  Raster raster = decode_stored(bytes, name, Extent::whole, options);
  make_finite(raster);
  const ImageMetadata metadata = raster.metadata;
  settle_profile_fault(metadata, name, options);
  if (options.follows_orientation) raster = reoriented(std::move(raster), metadata.orientation);
  if (needs_converting(raster, options)) {
    raster = apply_profile(raster, *metadata.profile);
    make_finite(raster);
  } else if (raster.is_cmyk) {
    Raster rgb(decoded_layout(raster, as_stored));
    rgb.allocate();
    (raster.sample == Raster::Sample::u8 ? subtract_inks<std::uint8_t>
                                         : subtract_inks<std::uint16_t>)(raster, rgb);
    return rgb;
  }
  return raster;
}

}  // namespace trama
