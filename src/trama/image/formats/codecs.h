#pragma once

#include <csetjmp>

#include "trama/image/raster.h"

// One decoder and encoder for each image format. Use them through image_file.h and raster.h.
namespace trama::codecs {

enum class Extent { header, whole };

/// At best, Deflate codes a match of 258 bytes in two bits.
inline constexpr int max_deflate_ratio = 1032;
/// For compressions that have no useful bound. It only stops a tiny file from claiming gigabytes.
inline constexpr int max_other_ratio = 100'000;

/// Each gives the pixels as they are stored. With Extent::header, the raster has no samples.
Raster decode_jpeg(ByteView bytes, const std::string& name, Extent extent);
Raster decode_png(ByteView bytes, const std::string& name, Extent extent);
Raster decode_tiff(ByteView bytes, const std::string& name, Extent extent);
Raster decode_exr(ByteView bytes, const std::string& name, Extent extent);
Raster decode_radiance(ByteView bytes, const std::string& name, Extent extent);
Raster decode_bmp_or_tga(ByteView bytes, const std::string& name, Extent extent);
Raster decode_webp(ByteView bytes, const std::string& name, Extent extent);
Raster decode_heif(ByteView bytes, const std::string& name, Extent extent);
Raster decode_camera_raw(ByteView bytes, const std::string& name, Extent extent,
                         std::optional<Rgb> white_balance);

/// Whether a file that begins as a TIFF is a camera RAW file.
bool holds_sensor_data(ByteView tiff);
/// TGA has no signature, so this goes by whether the header's fields make sense.
bool looks_like_tga(ByteView bytes);

/// JPEG takes bytes, PNG and TIFF take integers, and the others take floats. With `is_srgb`,
/// the file says so.
Bytes encode_jpeg(const Raster& raster, bool is_srgb, int quality);
Bytes encode_png(const Raster& raster, bool is_srgb);
Bytes encode_tiff(const Raster& raster, bool is_srgb);
Bytes encode_exr(const Raster& raster, bool full_floats);
Bytes encode_radiance(const Raster& raster);

/// Throws the FormatError for a file that is of `format`, but broken.
[[noreturn]] void fail_damaged(const std::string& name, std::string_view format,
                               std::string_view cause);

/// Throws FormatError if the header claims more than the file can hold.
void require_plausible(const RasterLayout& layout, const std::string& name,
                       std::uint64_t file_size);

/// Runs calls into a C library that fails by a long jump, and says whether they finished.
/// `calls` must create nothing that has a destructor.
template <typename Calls>
bool finishes(std::jmp_buf& jump, const Calls& calls) {
  if (setjmp(jump) != 0) return false;
  calls();
  return true;
}

}  // namespace trama::codecs
