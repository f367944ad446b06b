#include "trama/export/web/blobs.h"

#include <zstd.h>

#include <numeric>

#include "trama/material/container/planes.h"

namespace trama::web {

std::string Blobs::text() const {
  ByteWriter all;
  all.write_count(blobs_.size());
  for (const Bytes& blob : blobs_) all.write_string(text_of(blob));
  Bytes bytes = all.release();
  bytes.resize((bytes.size() + 3) / 4 * 4);

  // That is 990 characters, and mail allows lines of 998.
  constexpr std::size_t words_per_line = 198;
  std::string text;
  ByteReader from(bytes, "");
  for (std::size_t count = 1; from.remaining() > 0; ++count) {
    const auto word = from.read<std::uint32_t>();
    for (std::uint32_t place = 85 * 85 * 85 * 85; place > 0; place /= 85) {
      const std::uint32_t digit = '(' + word / place % 85;
      text += static_cast<char>(digit < '<' ? digit : digit + 1);
    }
    if (count % words_per_line == 0) text += '\n';
  }
  return text;
}

Bytes compress(ByteView bytes) {
  Bytes packed(ZSTD_compressBound(bytes.size()));
  // The highest levels take a second for every few megabytes.
  const int level = bytes.size() < 500'000 ? 17 : 9;
  const std::size_t size =
      ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), level);
  if (ZSTD_isError(size) != 0) throw std::bad_alloc();
  packed.resize(size);
  return packed;
}

Bytes pack_integers(std::span<const std::int32_t> values) {
  std::vector<std::uint32_t> changes(values.begin(), values.end());
  Bytes best;
  for (std::uint8_t order = 1; order <= 2; ++order) {
    std::adjacent_difference(changes.begin(), changes.end(), changes.begin());
    Bytes runs(4 * changes.size() + 1, order);
    for (std::size_t i = 0; i < changes.size(); ++i) {
      const std::uint32_t folded = changes[i] << 1 ^ (0 - (changes[i] >> 31));  // 0, -1, 1, -2, ...
      for (std::size_t k = 0; k < 4; ++k) runs[k * changes.size() + i] = folded >> 8 * k;
    }
    Bytes packed = compress(runs);
    if (best.empty() || packed.size() < best.size()) best = std::move(packed);
  }
  return best;
}

Image write_logarithms(ByteWriter& to, Image image, float step) {
  // The page keeps these values as half floats, so they stay within the range of those.
  constexpr float min_value = 1e-4F;
  constexpr float max_value = 6e4F;
  std::array<Plane, 3> planes;
  for (std::size_t i = 0; i < image.pixel_count(); ++i) {
    const std::span<float> color = image.values().subspan(3 * i, 3);
    const auto steps = [&](int c) {
      return std::log2(std::clamp(color[c], min_value, max_value)) / step;
    };
    // Differences from green are rounded as such, so that a grey has none, and a little towards
    // zero, which saves more in bytes than it costs in error.
    constexpr float rounding_offset = 0.35F;
    const auto rounded = [](float x) {
      return static_cast<std::int16_t>(x + std::copysign(rounding_offset, x));
    };
    const float green = steps(1);
    for (int c = 0; c < 3; ++c) {
      planes[c].push_back(rounded(c == 1 ? green : steps(c) - green));
      color[c] = std::exp2((rounded(green) + (c == 1 ? 0 : planes[c].back())) * step);
    }
  }
  to.write(step);
  write_planes(to, planes, image.width());
  return image;
}

}  // namespace trama::web
