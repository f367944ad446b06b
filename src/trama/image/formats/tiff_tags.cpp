// The directories of a TIFF file: which of them is the picture, and what they say about it.
#include "trama/image/color/color_profile.h"
#include "trama/image/formats/codecs.h"
#include "trama/image/formats/tags.h"
#include "trama/image/formats/tiff_file.h"

namespace trama::codecs {
namespace {

/// Goes through the first image, those below it and some after it, and stops on the first that
/// `is_wanted`.
template <typename Test>
bool find_directory(const MemoryTiff& file, const Test& is_wanted) {
  constexpr int max_directories = 8;
  if (is_wanted()) return true;
  std::uint16_t count = 0;
  const toff_t* offsets = nullptr;
  if (TIFFGetField(file.get(), TIFFTAG_SUBIFD, &count, &offsets) != 1) count = 0;
  const std::vector<toff_t> below(offsets, offsets + std::min<int>(count, max_directories));
  for (const toff_t offset : below) {
    if (TIFFSetSubDirectory(file.get(), offset) == 1 && is_wanted()) return true;
  }
  for (int next = 1; next < max_directories && TIFFSetDirectory(file.get(), next) == 1; ++next) {
    if (is_wanted()) return true;
  }
  return false;
}

std::string_view text_field(const MemoryTiff& file, ttag_t tag) {
  const char* text = file.field<const char*>(tag);
  return text != nullptr ? text : "";
}

/// libtiff holds a fraction as a float or as a double, by its tag and the library's version.
float exif_fraction(TIFF* tiff, ttag_t tag) {
  const TIFFField* field = TIFFFindField(tiff, tag, TIFF_ANY);
  if (field == nullptr || TIFFFieldPassCount(field) != 0) return 0;
  double wide = 0;
  float narrow = 0;
  if (TIFFFieldSetGetSize(field) == sizeof wide) {
    TIFFGetField(tiff, tag, &wide);
    return static_cast<float>(wide);
  }
  TIFFGetField(tiff, tag, &narrow);
  return narrow;
}

void read_exif_directory(TIFF* tiff, ImageMetadata& metadata) {
  std::uint16_t count = 0;
  const std::uint16_t* speeds = nullptr;
  const bool has_iso = TIFFGetField(tiff, EXIFTAG_ISOSPEEDRATINGS, &count, &speeds) == 1 &&
                       count > 0 && speeds != nullptr;
  adopt_exposure({exif_fraction(tiff, EXIFTAG_EXPOSURETIME), exif_fraction(tiff, EXIFTAG_FNUMBER),
                  has_iso ? speeds[0] : 0.0F},
                 exif_fraction(tiff, EXIFTAG_FOCALLENGTH), metadata);
}

}  // namespace

bool holds_sensor_data(ByteView tiff) {
  const MemoryTiff file(tiff, "rm");
  if (file.get() == nullptr) return false;
  const std::uint8_t* version = nullptr;
  if (TIFFGetField(file.get(), TIFFTAG_DNGVERSION, &version) == 1) return true;
  return find_directory(file, [&] {
    constexpr int linear_raw = 34'892;
    const int photometric = file.field(TIFFTAG_PHOTOMETRIC);
    return photometric == PHOTOMETRIC_CFA || photometric == linear_raw;
  });
}

bool select_picture(const MemoryTiff& file) {
  const auto is_full_size = [&] {
    const auto kind = file.field<std::uint32_t>(TIFFTAG_SUBFILETYPE);
    return (kind & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0;
  };
  // Some programs mark their only image as reduced.
  std::uint16_t count = 0;
  const toff_t* offsets = nullptr;
  const bool is_alone = TIFFLastDirectory(file.get()) != 0 &&
                        TIFFGetField(file.get(), TIFFTAG_SUBIFD, &count, &offsets) != 1;
  return is_alone || find_directory(file, is_full_size);
}

void read_tiff_tags(const MemoryTiff& file, ByteView bytes, RasterLayout& layout) {
  ImageMetadata& metadata = layout.metadata;
  std::uint32_t size = 0;
  const std::uint8_t* icc = nullptr;
  if (TIFFGetField(file.get(), TIFFTAG_ICCPROFILE, &size, &icc) == 1) {
    adopt_icc_profile({icc, size}, layout);
  }
  metadata.orientation = orientation_from_tag(file.field(TIFFTAG_ORIENTATION));
  metadata.dpi = dpi_from_resolution(
      {file.field<float>(TIFFTAG_XRESOLUTION), file.field<float>(TIFFTAG_YRESOLUTION)},
      file.field(TIFFTAG_RESOLUTIONUNIT));
  metadata.device = device_name(text_field(file, TIFFTAG_MAKE), text_field(file, TIFFTAG_MODEL));
  if (const auto offset = file.field<toff_t>(TIFFTAG_EXIFIFD); offset != 0) {
    const MemoryTiff exif(bytes, "rm");  // since reading a directory leaves the image's own
    if (exif.get() != nullptr && TIFFReadEXIFDirectory(exif.get(), offset) == 1)
      read_exif_directory(exif.get(), metadata);
  }
}

}  // namespace trama::codecs
