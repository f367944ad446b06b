#pragma once

#include <array>
#include <cstdint>

namespace trama {

/// The levels of detail of a tile, down to one texel, and their places in one table that holds
/// them row by row, finest first. Texel (x, y) of level k covers the finest texels whose
/// coordinates shifted right by k are (x, y), so sizes round up and the last ones may cover less.
class Levels {
 public:
  static constexpr std::size_t max_count = 16;

  Levels() = default;
  /// The size must be within limits::image_side and limits::texels.
  Levels(int width, int height) : width_(width), height_(height) {
    do {
      offsets_[count_ + 1] = offsets_[count_] + texel_count(count_);
    } while (texel_count(count_++) > 1);
  }

  int count() const { return count_; }
  int width(int level = 0) const { return ((width_ - 1) >> level) + 1; }
  int height(int level = 0) const { return ((height_ - 1) >> level) + 1; }
  int texel_count(int level) const { return width(level) * height(level); }
  int total_texels() const { return offsets_[count_]; }
  int offset(int level) const { return offsets_[level]; }
  const std::array<std::int32_t, max_count + 1>& offsets() const { return offsets_; }

  /// How many of the finest texels a texel covers: its weight in an average.
  int coverage(int level, int x, int y) const {
    const auto along = [level](int i, int size) {
      const int rest = size - (i << level);
      return rest < (1 << level) ? rest : 1 << level;
    };
    return along(x, width_) * along(y, height_);
  }

 private:
  int width_ = 0;
  int height_ = 0;
  int count_ = 0;
  std::array<std::int32_t, max_count + 1> offsets_{};
};

}  // namespace trama
