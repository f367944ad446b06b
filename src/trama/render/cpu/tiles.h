#pragma once

#include <algorithm>
#include <cstddef>

#include "trama/render/cpu/rays.h"

namespace trama::cpu {

/// A picture in the squares that threads take one at a time.
class Tiles {
 public:
  Tiles(int width, int height) : width_(width), height_(height) {}

  std::size_t count() const { return static_cast<std::size_t>(along(width_)) * along(height_); }

  /// Calls `body(x, y)` with the first pixel of each of a tile's blocks.
  template <typename Body>
  void for_each_block(std::size_t tile, const Body& body) const {
    const int left = tile % along(width_) * side;
    const int top = tile / along(width_) * side;
    for (int y = top; y < std::min(top + side, height_); y += block_side) {
      for (int x = left; x < std::min(left + side, width_); x += block_side) body(x, y);
    }
  }

  /// Calls `body(i, x, y)` for those lanes of a block that are within the picture.
  template <typename Body>
  void for_each_pixel(int left, int top, const Body& body) const {
    for (std::size_t i = 0; i < batch_size; ++i) {
      const int x = left + lane_x(i);
      const int y = top + lane_y(i);
      if (x < width_ && y < height_) body(i, x, y);
    }
  }

 private:
  static constexpr int side = 4 * block_side;
  static int along(int pixels) { return (pixels + side - 1) / side; }

  int width_;
  int height_;
};

}  // namespace trama::cpu
