#pragma once

#include "trama/image/raster.h"

// The metadata that several image formats share. Damage in it never stops a picture being read.
namespace trama::codecs {

/// From the value of the orientation tag of TIFF and EXIF. An unknown value turns nothing.
Orientation orientation_from_tag(int tag);
/// From TIFF's and EXIF's resolution, and its unit: 2 for inches and 3 for centimetres.
Vec2 dpi_from_resolution(Vec2 resolution, int unit);
Vec2 dpi_from_pixels_per_metre(float across, float down);
/// Keeps those of the settings that make sense.
void adopt_exposure(ExposureSettings settings, float focal_length_mm, ImageMetadata& metadata);
std::string device_name(std::string_view maker, std::string_view model);

/// Reads an EXIF block, with or without "Exif\0\0" before it. Call it once the profile is known.
void read_exif(ByteView block, RasterLayout& layout);

/// Reads the chunks before a PNG file's pixels.
void read_png_tags(ByteView file, RasterLayout& layout);

/// What a HEIF file's boxes do to the item `id` before it is shown.
Orientation heif_orientation(ByteView file, std::uint32_t id);

/// A big-endian number at `offset`, or 0 past the end.
inline std::uint32_t big_endian_at(ByteView bytes, std::size_t offset, std::size_t size = 4) {
  if (offset > bytes.size() || size > bytes.size() - offset) return 0;
  std::uint32_t value = 0;
  for (const std::uint8_t byte : bytes.subspan(offset, size)) value = value << 8 | byte;
  return value;
}

}  // namespace trama::codecs
