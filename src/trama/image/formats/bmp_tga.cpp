// BMP and TGA through stb, which models still use for their textures.
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_BMP
#define STBI_ONLY_TGA
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#include <stb/stb_image.h>

#include "trama/image/formats/codecs.h"
#include "trama/image/formats/tags.h"

namespace trama::codecs {
namespace {

/// stb takes the bytes past a file's end for zeros, so the reads are watched.
struct Source {
  ByteView rest;
  bool ran_out = false;

  static int read(void* user, char* to, int count) {
    auto& self = *static_cast<Source*>(user);
    const auto size = std::min<std::size_t>(count, self.rest.size());
    const bool fills_buffer = count == sizeof(stbi__context::buffer_start);
    if (size < (fills_buffer ? 1U : count)) self.ran_out = true;
    std::copy_n(self.rest.begin(), size, to);
    self.rest = self.rest.subspan(size);
    return static_cast<int>(size);
  }
  static void skip(void* user, int count) {
    ByteView& bytes = static_cast<Source*>(user)->rest;
    bytes = bytes.subspan(std::min<std::size_t>(count, bytes.size()));
  }
  static int at_end(void* user) { return static_cast<Source*>(user)->rest.empty() ? 1 : 0; }
};

}  // namespace

bool looks_like_tga(ByteView bytes) {
  if (bytes.size() < 18 || bytes[1] > 1) return false;
  const int kind = bytes[2] & ~8;
  const int bits = bytes[16];
  return kind >= 1 && kind <= 3 && (bits == 15 || (bits % 8 == 0 && bits >= 8 && bits <= 32));
}

Raster decode_bmp_or_tga(ByteView bytes, const std::string& name, Extent extent) {
  Raster raster({.format = text_of(bytes).starts_with("BM") ? "BMP" : "TGA"});
  const auto head = static_cast<int>(std::min<std::size_t>(bytes.size(), 4096));
  if (stbi_info_from_memory(bytes.data(), head, &raster.width, &raster.height, &raster.channels) ==
      0) {
    fail_damaged(name, raster.format, "its header is not valid, or it is a compressed BMP");
  }
  require_image_size(name, raster.width, std::abs(std::int64_t{raster.height}));
  raster.height = std::abs(raster.height);
  // TGA's run-length coding packs at best 128 pixels into 2 bytes.
  raster.min_file_bytes = raster.pixel_count() / 64;
  // The oldest header of a BMP, of 12 bytes, has no resolution.
  if (raster.format == "BMP" && bytes.size() >= 46 && bytes[14] >= 40) {
    const auto density = ByteReader(bytes.subspan(38), name).read<std::array<std::int32_t, 2>>();
    raster.metadata.dpi = dpi_from_pixels_per_metre(density[0], density[1]);
  }
  if (extent == Extent::header) return raster;
  require_plausible(raster, name, bytes.size());

  Source source{bytes};
  const stbi_io_callbacks callbacks{Source::read, Source::skip, Source::at_end};
  int stored_channels = 0;
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
      stbi_load_from_callbacks(&callbacks, &source, &raster.width, &raster.height, &stored_channels,
                               raster.channels),
      stbi_image_free);
  if (source.ran_out) fail_damaged(name, raster.format, "it is cut short");
  if (!pixels) fail_damaged(name, raster.format, stbi_failure_reason());
  raster.allocate();
  std::copy_n(pixels.get(), raster.samples().size(), raster.samples().begin());
  return raster;
}

}  // namespace trama::codecs
