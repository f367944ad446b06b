// Camera RAW files, developed by LibRaw to linear Rec. 709 with the sensor's white level at 1.
// LibRaw is loaded when a file needs it, since it brings in OpenMP.
#include <fmt/core.h>
#include <libraw/libraw.h>

#include "trama/core/error.h"
#include "trama/core/platform/process.h"
#include "trama/image/color/color_profile.h"
#include "trama/image/formats/codecs.h"
#include "trama/image/formats/tags.h"

#define LIBRAW(function) \
  reinterpret_cast<decltype(&libraw_##function)>(load_from_libraw("libraw_" #function, name))

namespace trama::codecs {
namespace {

constexpr const char* develop_remedy = "Develop it to a 16-bit TIFF with another program";

void* load_from_libraw(const char* function, const std::string& name) {
  // Its structures change between versions, so only the one that was compiled against will do.
  if (void* address = platform::load_function("raw_r", LIBRAW_SHLIB_CURRENT, function))
    return address;
  throw FormatError(name, "is a camera RAW file, and LibRaw is not installed",
                    fmt::format("Install LibRaw {}.{}, or develop the file to a 16-bit TIFF",
                                LIBRAW_MAJOR_VERSION, LIBRAW_MINOR_VERSION));
}

void require_developed(int status, const std::string& name) {
  if (status == LIBRAW_SUCCESS) return;
  if (status == LIBRAW_IO_ERROR) fail_damaged(name, "camera RAW", "it is cut short");
  throw FormatError(name,
                    fmt::format("is a camera RAW file that LibRaw rejects ({}), and its preview is "
                                "no substitute for the picture",
                                LIBRAW(strerror)(status)),
                    develop_remedy);
}

ImageMetadata raw_metadata(const libraw_data_t& raw) {
  static const ColorProfilePtr developed = simple_profile("camera RAW, developed by LibRaw", {});
  ImageMetadata metadata{.profile = developed};
  // LibRaw mirrors before it transposes, so a transposed picture has its mirrors exchanged.
  const int flip = raw.sizes.flip;
  const bool transpose = (flip & 4) != 0;
  metadata.orientation = {transpose, (flip & (transpose ? 2 : 1)) != 0,
                          (flip & (transpose ? 1 : 2)) != 0};
  adopt_exposure({raw.other.shutter, raw.other.aperture, raw.other.iso_speed}, 0, metadata);
  metadata.is_from_camera = true;
  metadata.device = device_name(raw.idata.make, raw.idata.model);
  const Rgb gains =
      Rgb{raw.color.cam_mul[0], raw.color.cam_mul[1], raw.color.cam_mul[2]} / raw.color.cam_mul[1];
  if (raw.idata.colors == 3 && is_finite(gains) && min_component(gains) > 0.01F &&
      max_component(gains) < 100) {
    metadata.white_balance = gains;
  }
  return metadata;
}

/// Nothing here may depend on what the picture shows. Without a white balance it is daylight's.
void set_development(libraw_output_params_t& settings, std::optional<Rgb> white_balance) {
  settings.output_color = 1;  // sRGB's primaries
  settings.user_flip = 0;
  settings.user_qual = 2;  // patterned pixel grouping, which is several times quicker than AHD
  settings.no_auto_bright = 1;
  settings.adjust_maximum_thr = 0;  // or the brightest pixel could become the white level
  if (!white_balance) return;
  const auto [red, green, blue] = *white_balance;
  std::ranges::copy(std::array{red, green, blue, green}, settings.user_mul);
}

}  // namespace

Raster decode_camera_raw(ByteView bytes, const std::string& name, Extent extent,
                         std::optional<Rgb> white_balance) {
  bool is_damaged = false;
  const std::unique_ptr<libraw_data_t, void (*)(libraw_data_t*)> owner(LIBRAW(init)(0),
                                                                       LIBRAW(close));
  libraw_data_t* const raw = owner.get();
  if (raw == nullptr) throw std::bad_alloc();
  LIBRAW(set_dataerror_handler)
  (raw, [](void* flag, const char*, auto) { *static_cast<bool*>(flag) = true; }, &is_damaged);
  const auto open = [&] {
    // It only reads, though before 0.21 it does not say so.
    auto* data = const_cast<std::uint8_t*>(bytes.data());
    require_developed(LIBRAW(open_buffer)(raw, data, bytes.size()), name);
  };
  open();
  Raster raster({.channels = raw->idata.colors == 1 ? 1 : 3,
                 .sample = Raster::Sample::u16,
                 .format = "camera RAW",
                 .metadata = raw_metadata(*raw)});
  require_image_size(name, raw->sizes.raw_width, raw->sizes.raw_height);
  set_development(raw->params, white_balance ? white_balance : raster.metadata.white_balance);
  raw->sizes.flip = raw->rawdata.sizes.flip = 0;
  require_developed(LIBRAW(adjust_sizes_info_only)(raw), name);
  raster.width = raw->sizes.iwidth;
  raster.height = raw->sizes.iheight;
  require_image_size(name, raster.width, raster.height);
  raster.min_file_bytes = raster.pixel_count() / max_deflate_ratio;
  if (extent == Extent::header) return raster;
  require_plausible(raster, name, bytes.size());

  // Asking for the size has changed its state. Opening alone would leak the first stream.
  LIBRAW(recycle)(raw);
  open();
  require_developed(LIBRAW(unpack)(raw), name);
  if (is_damaged) fail_damaged(name, raster.format, "its sensor data is cut short or not valid");
  require_developed(LIBRAW(dcraw_process)(raw), name);
  if (raw->image == nullptr || raw->sizes.width != raster.width ||
      raw->sizes.height != raster.height) {
    fail_damaged(name, raster.format, "its pixels are not what its header says");
  }
  // LibRaw's curve and brightening belong to its writers, so these values are still linear.
  raster.allocate();
  std::uint16_t* to = raster.samples<std::uint16_t>().data();
  for (std::size_t i = 0; i < raster.pixel_count(); ++i)
    to = std::copy_n(raw->image[i], raster.channels, to);
  return raster;
}

}  // namespace trama::codecs
