// EXIF blocks, through libexif, and the meaning of the tags that EXIF shares with TIFF.
#include <libexif/exif-data.h>

#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/image/color/color_profile.h"
#include "trama/image/formats/tags.h"

namespace trama::codecs {
namespace {

class ExifBlock {
 public:
  explicit ExifBlock(ByteView block) {
    if (!data_) throw std::bad_alloc();
    constexpr std::string_view mark{"Exif\0\0", 6};
    // Larger blocks hold previews, and libexif looks no further than a JPEG's marker can reach.
    constexpr std::size_t max_bytes = 0xFFFE;
    const std::string_view text = text_of(block).substr(0, max_bytes);
    const std::string marked = std::string(text.starts_with(mark) ? "" : mark).append(text);
    // It would otherwise invent the tags that are missing, 72 dpi among them.
    exif_data_unset_option(data_.get(), EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
    exif_data_load_data(data_.get(), bytes_of(marked).data(), marked.size());
  }

  /// 0 if it is absent.
  float number(ExifIfd directory, ExifTag tag) const {
    const ExifEntry* entry = find(directory, tag);
    if (entry == nullptr || entry->size < exif_format_get_size(entry->format)) return 0;
    const ExifByteOrder order = exif_data_get_byte_order(data_.get());
    if (entry->format == EXIF_FORMAT_SHORT) return exif_get_short(entry->data, order);
    if (entry->format == EXIF_FORMAT_LONG) return exif_get_long(entry->data, order);
    if (entry->format != EXIF_FORMAT_RATIONAL && entry->format != EXIF_FORMAT_SRATIONAL) return 0;
    const ExifRational ratio = exif_get_rational(entry->data, order);
    return ratio.denominator == 0 ? 0 : static_cast<float>(ratio.numerator) / ratio.denominator;
  }

  /// A small whole number.
  int code(ExifTag tag) const { return static_cast<int>(std::min(number(EXIF_IFD_0, tag), 99.0F)); }

  /// Some programs put the camera's settings in the first directory.
  float setting(ExifTag tag) const {
    return std::max(number(EXIF_IFD_EXIF, tag), number(EXIF_IFD_0, tag));
  }

  std::string_view text(ExifIfd directory, ExifTag tag) const {
    const ExifEntry* entry = find(directory, tag);
    const std::string_view all = entry == nullptr ? "" : text_of({entry->data, entry->size});
    return all.substr(0, all.find('\0'));
  }

 private:
  const ExifEntry* find(ExifIfd directory, ExifTag tag) const {
    const ExifEntry* entry = exif_content_get_entry(data_->ifd[directory], tag);
    return entry != nullptr && entry->data != nullptr ? entry : nullptr;
  }

  std::unique_ptr<ExifData, void (*)(ExifData*)> data_{exif_data_new(), exif_data_unref};
};

/// A camera that is set to Adobe RGB embeds no profile, and marks the file "R03" instead.
void adopt_adobe_rgb(ImageMetadata& metadata) {
  const Chromaticities space{.green = {0.21F, 0.71F}};
  if (const std::optional<Primaries> primaries = adapted_primaries(space)) {
    metadata.profile = simple_profile("EXIF's Adobe RGB", power_curve(563.0F / 256), *primaries);
  }
}

float if_plausible(float value) { return value > 1e-7F && value < 1e7F ? value : 0; }

}  // namespace

Orientation orientation_from_tag(int tag) {
  if (tag < 1 || tag > 8) return {};
  return {.transpose = tag >= 5,
          .flip_x = tag % 4 == 2 || tag % 4 == 3,
          .flip_y = tag % 4 == 3 || tag % 4 == 0};
}

Vec2 dpi_from_resolution(Vec2 resolution, int unit) {
  if (unit != 2 && unit != 3) return {};
  return Vec2{if_plausible(resolution.x), if_plausible(resolution.y)} * (unit == 3 ? 2.54F : 1);
}

Vec2 dpi_from_pixels_per_metre(float across, float down) {
  return dpi_from_resolution(Vec2{across, down} / 100, 3);
}

void adopt_exposure(ExposureSettings settings, float focal_length_mm, ImageMetadata& metadata) {
  metadata.exposure = {if_plausible(settings.time_s), if_plausible(settings.f_number),
                       if_plausible(settings.iso)};
  metadata.is_from_camera =
      metadata.exposure.time_s > 0 || metadata.exposure.f_number > 0 || focal_length_mm > 0;
}

std::string device_name(std::string_view maker, std::string_view model) {
  constexpr std::size_t max_length = 64;
  maker = trim(maker.substr(0, max_length));
  model = trim(model.substr(0, max_length));
  std::string name = std::string(model.starts_with(maker) ? "" : maker).append(" ").append(model);
  std::erase_if(name, [](char letter) { return letter >= 0 && letter < ' '; });
  return as_utf8(trim(name));
}

void read_exif(ByteView block, RasterLayout& layout) {
  const ExifBlock exif(block);
  ImageMetadata& metadata = layout.metadata;
  metadata.orientation = orientation_from_tag(exif.code(EXIF_TAG_ORIENTATION));
  adopt_exposure({exif.setting(EXIF_TAG_EXPOSURE_TIME), exif.setting(EXIF_TAG_FNUMBER),
                  exif.setting(EXIF_TAG_ISO_SPEED_RATINGS)},
                 exif.setting(EXIF_TAG_FOCAL_LENGTH), metadata);
  metadata.device =
      device_name(exif.text(EXIF_IFD_0, EXIF_TAG_MAKE), exif.text(EXIF_IFD_0, EXIF_TAG_MODEL));
  const int unit = exif.code(EXIF_TAG_RESOLUTION_UNIT);
  const Vec2 dpi = dpi_from_resolution({exif.number(EXIF_IFD_0, EXIF_TAG_X_RESOLUTION),
                                        exif.number(EXIF_IFD_0, EXIF_TAG_Y_RESOLUTION)},
                                       unit == 0 ? 2 : unit);
  // Where the format's own field and this one differ, one of them is a screen's default.
  if (dpi.x > metadata.dpi.x && metadata.dpi.x < 100) metadata.dpi = dpi;
  const bool is_adobe_rgb =
      exif.text(EXIF_IFD_INTEROPERABILITY, EXIF_TAG_INTEROPERABILITY_INDEX) == "R03" &&
      exif.number(EXIF_IFD_EXIF, EXIF_TAG_COLOR_SPACE) != 1;
  if (is_adobe_rgb && !metadata.profile && !layout.is_cmyk) adopt_adobe_rgb(metadata);
}

}  // namespace trama::codecs
