// The chunks of a PNG file that describe its pixels. They are read here since libpng knows no cICP,
// drops profiles that it dislikes, and invents gAMA and cHRM from sRGB.
#include <fmt/core.h>
#include <libdeflate.h>

#include <map>

#include "trama/image/color/color_profile.h"
#include "trama/image/formats/tags.h"

namespace trama::codecs {
namespace {

using PngChunks = std::map<std::string_view, ByteView>;

/// The first of each kind that the picture needs.
PngChunks chunks_before_pixels(ByteView file) {
  constexpr std::array<std::string_view, 7> wanted{"cICP", "iCCP", "sRGB", "gAMA",
                                                   "cHRM", "eXIf", "pHYs"};
  PngChunks chunks;
  for (std::size_t at = 8; at + 12 <= file.size();) {
    const std::size_t size = big_endian_at(file, at);
    const std::string_view tag = text_of(file.subspan(at + 4, 4));
    if (tag == "IDAT" || size > file.size() - at - 12) break;
    if (std::ranges::count(wanted, tag) > 0) chunks.emplace(tag, file.subspan(at + 8, size));
    at += size + 12;
  }
  return chunks;
}

/// The chunk has a name, a zero, a method and a zlib stream. Empty if it is damaged or too large.
Bytes unpack_profile(ByteView chunk) {
  const std::size_t name_end = text_of(chunk).find('\0');
  if (name_end == std::string_view::npos || chunk.size() - name_end < 2) return {};
  const ByteView packed = chunk.subspan(name_end + 2);
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  for (std::size_t room = max_profile_bytes >> 12; room <= max_profile_bytes; room *= 4) {
    Bytes profile(room);
    std::size_t size = 0;
    const libdeflate_result result = libdeflate_zlib_decompress(
        inflater.get(), packed.data(), packed.size(), profile.data(), room, &size);
    if (result == LIBDEFLATE_INSUFFICIENT_SPACE) continue;
    profile.resize(result == LIBDEFLATE_SUCCESS ? size : 0);
    return profile;
  }
  return {};
}

void adopt_gamma_and_chromaticities(ByteView gama, ByteView chrm, ImageMetadata& metadata) {
  constexpr float unit = 100'000;
  const auto point = [&](std::size_t i) {
    return Vec2{big_endian_at(chrm, 8 * i) / unit, big_endian_at(chrm, 8 * i + 4) / unit};
  };
  const std::optional<Primaries> primaries =
      chrm.empty() ? rec709_primaries
                   : adapted_primaries(Chromaticities{point(1), point(2), point(3), point(0)});
  const float gamma = gama.empty() ? 2.2F : unit / std::max(big_endian_at(gama, 0), 1U);
  if (!primaries || gamma < 0.1F || gamma > 10) {
    metadata.profile_fault = "is damaged";
    return;
  }
  // The PNG standard has writers of sRGB state 2.2 for older readers, and many state nothing else.
  const bool is_srgb = gama.empty() || (std::abs(gamma - 2.2F) < 0.005F && are_rec709(*primaries));
  const std::string name = gama.empty() ? "PNG cHRM"
                                        : fmt::format("PNG gAMA (gamma {:.3g}){}", gamma,
                                                      chrm.empty() ? "" : " and cHRM");
  metadata.profile = simple_profile(name, is_srgb ? srgb_curve() : power_curve(gamma), *primaries);
}

}  // namespace

void read_png_tags(ByteView file, RasterLayout& layout) {
  PngChunks chunks = chunks_before_pixels(file);
  ImageMetadata& metadata = layout.metadata;
  // In the standard's order of precedence. One that cannot be used leaves it to the next.
  if (const ByteView codes = chunks["cICP"]; codes.size() == 4) {
    adopt_color_codes({codes[0], codes[1], codes[3] != 0}, "PNG cICP", layout);
  }
  if (!metadata.profile && !chunks["iCCP"].empty()) {
    adopt_icc_profile(unpack_profile(chunks["iCCP"]), layout);
  }
  if (!metadata.profile && !chunks["sRGB"].empty()) {
    static const ColorProfilePtr srgb = simple_profile("PNG sRGB", srgb_curve());
    metadata.profile = srgb;
  }
  if (!metadata.profile && (!chunks["gAMA"].empty() || !chunks["cHRM"].empty())) {
    adopt_gamma_and_chromaticities(chunks["gAMA"], chunks["cHRM"], metadata);
  }
  if (const ByteView density = chunks["pHYs"]; density.size() == 9 && density[8] == 1) {
    metadata.dpi = dpi_from_pixels_per_metre(big_endian_at(density, 0), big_endian_at(density, 4));
  }
  if (!chunks["eXIf"].empty()) read_exif(chunks["eXIf"], layout);
}

}  // namespace trama::codecs
