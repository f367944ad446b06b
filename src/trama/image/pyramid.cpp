// Mipmaps (Williams 1983) and resizing, both with a box filter.
#include "trama/image/pyramid.h"

#include "trama/core/error.h"
#include "trama/core/parallel.h"

namespace trama {
namespace {

using Level = ImagePyramid::Level;
using Texel = std::array<float, 4>;

std::vector<Level> levels_for(int width, int height) {
  if (width < 1 || height < 1) throw RequestError("", "a texture's image is empty", "");
  std::vector<Level> levels{{width, height, 0}};
  while (width > 1 || height > 1) {
    const std::size_t offset = levels.back().offset + static_cast<std::size_t>(width) * height;
    width = std::max(width / 2, 1);
    height = std::max(height / 2, 1);
    levels.push_back({width, height, offset});
  }
  return levels;
}

struct Tap {
  int index;
  float weight;
};

/// For each of `to` pixels, those of `from` that it covers.
std::vector<std::vector<Tap>> box_taps(int from, int to) {
  std::vector<std::vector<Tap>> taps(to);
  for (std::int64_t i = 0; i < to; ++i) {
    const std::int64_t begin = i * from;
    const std::int64_t end = begin + from;
    for (std::int64_t j = begin / to; j * to < end; ++j) {
      const std::int64_t covered = std::min(end, (j + 1) * to) - std::max(begin, j * to);
      taps[i].push_back({static_cast<int>(j), static_cast<float>(covered) / from});
    }
  }
  return taps;
}

/// `read` and `write` take the place of a texel among those of all levels.
template <typename Read, typename Write>
void halve(Level from, Level to, bool by_alpha, const Read& read, const Write& write) {
  const auto columns = box_taps(from.width, to.width);
  const auto rows = box_taps(from.height, to.height);
  parallel_for(to.height, [&](std::size_t y) {
    for (int x = 0; x < to.width; ++x) {
      Texel sum{};
      float total = 0;
      for (const Tap row : rows[y]) {
        for (const Tap column : columns[x]) {
          const Texel texel =
              read(from.offset + static_cast<std::size_t>(row.index) * from.width + column.index);
          const float area = row.weight * column.weight;
          const float weight = by_alpha ? area * (texel[3] + transparent_weight) : area;
          for (int c = 0; c < 3; ++c) sum[c] += weight * texel[c];
          sum[3] += area * texel[3];
          total += weight;
        }
      }
      write(to.offset + y * to.width + x,
            Texel{sum[0] / total, sum[1] / total, sum[2] / total, sum[3]});
    }
  });
}

/// Tables between bytes and linear values in fixed point.
struct ByteCurve {
  /// Fine enough to tell the darkest sRGB codes apart.
  static constexpr int one = 255 * 64;
  std::array<std::uint16_t, 256> linear{};
  std::array<std::uint8_t, one + 1> code{};

  explicit ByteCurve(bool is_srgb) {
    const auto decode = [&](float byte) {
      return one * (is_srgb ? linear_from_srgb(byte / 255) : byte / 255);
    };
    int value = 0;
    for (int byte = 0; byte < 256; ++byte) {
      linear[byte] = std::lround(decode(byte));
      const float next = decode(byte + 0.5F);
      for (; value <= one && value < next; ++value) code[value] = byte;
    }
  }
};

/// The usual case, several times faster than halve(): even sides and no alpha.
void halve_opaque(Level from, Level to, const ByteCurve& curve, Bytes& bytes) {
  parallel_for(to.height, [&, width = to.width](std::size_t y) {
    const std::uint8_t* upper = &bytes[4 * (from.offset + 2 * y * from.width)];
    const std::uint8_t* lower = upper + 4 * from.width;
    std::uint8_t* out = &bytes[4 * (to.offset + y * width)];
    const auto& linear = curve.linear;
    const auto& code = curve.code;
    for (int x = 0; x < width; ++x, upper += 8, lower += 8, out += 4) {
      // Ties go up and down in turn, or each level would be brighter than the last.
      const int rounding = 2 - (x & 1) * 3;
      for (int c = 0; c < 3; ++c) {
        const int sum =
            linear[upper[c]] + linear[upper[c + 4]] + linear[lower[c]] + linear[lower[c + 4]];
        out[c] = code[std::max(sum + rounding, 0) / 4];
      }
      out[3] = 255;
    }
  });
}

}  // namespace

ImagePyramid::ImagePyramid(ByteImage image, bool is_srgb)
    : format_(is_srgb ? Format::srgb_bytes : Format::linear_bytes),
      has_alpha_(image.has_alpha),
      levels_(levels_for(image.width, image.height)),
      bytes_(std::move(image.rgba)) {
  // Without the reserve, growing would double the capacity.
  bytes_.reserve(4 * (levels_.back().offset + 1));
  bytes_.resize(4 * (levels_.back().offset + 1));
  const ByteCurve curve(is_srgb);
  const auto read = [&](std::size_t i) {
    const std::uint8_t* texel = &bytes_[4 * i];
    return Texel{1.0F * curve.linear[texel[0]], 1.0F * curve.linear[texel[1]],
                 1.0F * curve.linear[texel[2]], texel[3] * (1.0F / 255)};
  };
  const auto write = [&](std::size_t i, const Texel& texel) {
    for (int c = 0; c < 3; ++c) bytes_[4 * i + c] = curve.code[std::lrint(texel[c])];
    bytes_[4 * i + 3] = std::lrint(texel[3] * 255);
  };
  for (std::size_t i = 1; i < levels_.size(); ++i) {
    const Level from = levels_[i - 1];
    if (!has_alpha_ && from.width % 2 == 0 && from.height % 2 == 0) {
      halve_opaque(from, levels_[i], curve, bytes_);
    } else {
      halve(from, levels_[i], has_alpha_ && is_srgb, read, write);
    }
  }
}

ImagePyramid::ImagePyramid(const Image& image)
    : format_(Format::floats),
      has_alpha_(image.channels() == 4),
      levels_(levels_for(image.width(), image.height())),
      floats_(4 * (levels_.back().offset + 1)) {
  const auto read = [&](std::size_t i) {
    return Texel{floats_[4 * i], floats_[4 * i + 1], floats_[4 * i + 2], floats_[4 * i + 3]};
  };
  const auto write = [&](std::size_t i, const Texel& texel) {
    std::ranges::copy(texel, &floats_[4 * i]);
  };
  std::size_t place = 0;
  for (int y = 0; y < height(); ++y) {
    for (int x = 0; x < width(); ++x) {
      const Rgb color = image.rgb(x, y);
      write(place++, {color.x, color.y, color.z, has_alpha_ ? saturate(image.at(x, y, 3)) : 1});
    }
  }
  for (std::size_t i = 1; i < levels_.size(); ++i) {
    halve(levels_[i - 1], levels_[i], has_alpha_, read, write);
  }
}

std::span<const std::uint8_t> ImagePyramid::bytes(int level) const {
  if (bytes_.empty()) return {};
  const Level& it = levels_.at(level);
  return std::span(bytes_).subspan(4 * it.offset, std::size_t{4} * it.width * it.height);
}

std::span<const float> ImagePyramid::floats(int level) const {
  if (floats_.empty()) return {};
  const Level& it = levels_.at(level);
  return std::span(floats_).subspan(4 * it.offset, std::size_t{4} * it.width * it.height);
}

Image ImagePyramid::image(int level) const {
  const int channels = has_alpha_ ? 4 : 3;
  Image result(levels_.at(level).width, levels_.at(level).height, channels);
  const auto codes = bytes(level);
  const auto values = floats(level);
  const auto& decoded = linear_from_srgb8();
  for (std::size_t i = 0; i < result.pixel_count(); ++i) {
    for (int c = 0; c < channels; ++c) {
      const std::size_t from = 4 * i + c;
      result.values()[i * channels + c] = format_ == Format::floats ? values[from]
                                          : format_ == Format::srgb_bytes && c < 3
                                              ? decoded[codes[from]]
                                              : codes[from] / 255.0F;
    }
  }
  return result;
}

Image resize(const Image& image, int width, int height) {
  Image result(width, height, image.channels());
  const auto columns = box_taps(image.width(), width);
  const auto rows = box_taps(image.height(), height);
  parallel_for(height, [&](std::size_t y) {
    for (const Tap row : rows[y]) {
      for (int x = 0; x < width; ++x) {
        float* to = &result.at(x, y);
        for (const Tap column : columns[x]) {
          const float* from = &image.at(column.index, row.index);
          for (int c = 0; c < image.channels(); ++c) to[c] += row.weight * column.weight * from[c];
        }
      }
    }
  });
  return result;
}

}  // namespace trama
