// HEIC, and AVIF in the same container, through libheif. It is loaded when a file needs it and is
// never linked, since Debian's build of it brings in an encoder that is under the GPL.
#include <libheif/heif.h>

#include <utility>

#include "trama/core/error.h"
#include "trama/core/platform/process.h"
#include "trama/image/color/color_profile.h"
#include "trama/image/formats/codecs.h"
#include "trama/image/formats/tags.h"

#define LIBHEIF(function) \
  reinterpret_cast<decltype(&heif_##function)>(load_from_libheif("heif_" #function, name))

namespace trama::codecs {
namespace {

void* load_from_libheif(const char* function, const std::string& name) {
  if (void* address = platform::load_function("heif", 1, function)) return address;
  throw FormatError(name, "is a HEIF image, and libheif 1.13 or later is not installed",
                    "Install libheif (libheif1 on Debian), or save the image as TIFF or JPEG");
}

template <typename T, typename Release>
std::unique_ptr<T, Release> released_by(Release release, T* object) {
  return {object, release};
}

void require_success(heif_error error, const std::string& name) {
  if (error.code == heif_error_Ok) return;
  if (error.code == heif_error_Unsupported_feature) {
    throw FormatError(
        name, "is a HEIF image that libheif cannot decode (" + std::string(error.message) + ")",
        "Install libheif's decoders, or save the image as TIFF or JPEG");
  }
  fail_damaged(name, "HEIF", error.message);
}

void read_heif_tags(const heif_image_handle* image, const std::string& name, RasterLayout& layout) {
  Bytes icc(LIBHEIF(image_handle_get_raw_color_profile_size)(image));
  heif_color_profile_nclx* found = nullptr;
  if (!icc.empty()) {
    require_success(LIBHEIF(image_handle_get_raw_color_profile)(image, icc.data()), name);
    adopt_icc_profile(icc, layout);
  } else if (LIBHEIF(image_handle_get_nclx_color_profile)(image, &found).code == heif_error_Ok) {
    const auto codes = released_by(LIBHEIF(nclx_color_profile_free), found);
    // libheif has widened a narrow range by the time that it gives RGB.
    adopt_color_codes({codes->color_primaries, codes->transfer_characteristics}, "HEIF nclx",
                      layout);
  }
  heif_item_id id = 0;
  if (LIBHEIF(image_handle_get_list_of_metadata_block_IDs)(image, "Exif", &id, 1) < 1) return;
  Bytes exif(LIBHEIF(image_handle_get_metadata_size)(image, id));
  if (exif.empty()) return;
  require_success(LIBHEIF(image_handle_get_metadata)(image, id, exif.data()), name);
  const std::size_t start = std::size_t{4} + big_endian_at(exif, 0);
  if (start < exif.size()) read_exif(ByteView(exif).subspan(start), layout);
}

void read_heif_pixels(const heif_image_handle* image, const std::string& name, Raster& raster) {
  const bool is_deep = raster.sample == Raster::Sample::u16;
  const heif_chroma chroma =
      raster.has_alpha()
          ? (is_deep ? heif_chroma_interleaved_RRGGBBAA_LE : heif_chroma_interleaved_RGBA)
          : (is_deep ? heif_chroma_interleaved_RRGGBB_LE : heif_chroma_interleaved_RGB);
  heif_image* decoded = nullptr;
  require_success(LIBHEIF(decode_image)(image, &decoded, heif_colorspace_RGB, chroma, nullptr),
                  name);
  const auto picture = released_by(LIBHEIF(image_release), decoded);
  constexpr heif_channel channel = heif_channel_interleaved;
  int stride = 0;
  const std::uint8_t* rows = LIBHEIF(image_get_plane_readonly)(decoded, channel, &stride);
  const int bits = LIBHEIF(image_get_bits_per_pixel_range)(decoded, channel);
  if (rows == nullptr || LIBHEIF(image_get_width)(decoded, channel) != raster.width ||
      LIBHEIF(image_get_height)(decoded, channel) != raster.height || bits < 1 || bits > 16 ||
      std::cmp_less(stride, raster.row_bytes())) {
    fail_damaged(name, "HEIF", "its pixels are not what its header says");
  }
  raster.allocate();
  for (std::size_t y = 0; std::cmp_less(y, raster.height); ++y)
    std::memcpy(raster.row(y), rows + y * stride, raster.row_bytes());
  if (!is_deep) return;
  const std::uint32_t white = (1U << bits) - 1;
  for (std::uint16_t& sample : raster.samples<std::uint16_t>())
    sample = (std::min<std::uint32_t>(sample, white) * 65'535 + white / 2) / white;
}

}  // namespace

Raster decode_heif(ByteView bytes, const std::string& name, Extent extent) {
  static const heif_error started = LIBHEIF(init)(nullptr);
  require_success(started, name);
  const auto file = released_by(LIBHEIF(context_free), LIBHEIF(context_alloc)());
  require_success(LIBHEIF(context_read_from_memory_without_copy)(file.get(), bytes.data(),
                                                                 bytes.size(), nullptr),
                  name);
  heif_item_id id = 0;
  heif_image_handle* primary = nullptr;
  require_success(LIBHEIF(context_get_primary_image_ID)(file.get(), &id), name);
  require_success(LIBHEIF(context_get_primary_image_handle)(file.get(), &primary), name);
  const auto image = released_by(LIBHEIF(image_handle_release), primary);

  const bool has_alpha = LIBHEIF(image_handle_has_alpha_channel)(primary) != 0;
  const bool is_deep = LIBHEIF(image_handle_get_luma_bits_per_pixel)(primary) > 8;
  Raster raster(
      {.width = LIBHEIF(image_handle_get_width)(primary),
       .height = LIBHEIF(image_handle_get_height)(primary),
       .channels = has_alpha ? 4 : 3,
       .sample = is_deep ? Raster::Sample::u16 : Raster::Sample::u8,
       .premultiplied = has_alpha && LIBHEIF(image_handle_is_premultiplied_alpha)(primary) != 0,
       .format = "HEIF"});
  require_image_size(name, raster.width, raster.height);
  raster.min_file_bytes = raster.pixel_count() / max_other_ratio;
  read_heif_tags(primary, name, raster);
  // The boxes count, and EXIF's tag only repeats them. libheif gives the picture as it is shown, so
  // the stored one is that turned back.
  const Orientation turn = raster.metadata.orientation = heif_orientation(bytes, id);
  if (extent == Extent::header) {
    if (turn.transpose) std::swap(raster.width, raster.height);
    return raster;
  }
  require_plausible(raster, name, bytes.size());
  read_heif_pixels(primary, name, raster);
  return reoriented(std::move(raster),
                    turn.transpose ? Orientation{true, turn.flip_y, turn.flip_x} : turn);
}

}  // namespace trama::codecs
