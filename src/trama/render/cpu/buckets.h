#pragma once

#include <algorithm>
#include <cstddef>

#include "trama/render/cpu/visibility/rays.h"

namespace trama::cpu {

/// Divides a picture into buckets: the squares that threads take one at a time.
class Buckets {
 public:
  static constexpr int side = 4 * block_side;

  Buckets(int width, int height) : width_(width), height_(height) {}

  std::size_t count() const { return static_cast<std::size_t>(along(width_)) * along(height_); }

  /// The bucket that holds a pixel, and the first pixel of a bucket.
  std::size_t at(int x, int y) const {
    return static_cast<std::size_t>(y / side) * along(width_) + x / side;
  }
  int left(std::size_t bucket) const { return bucket % along(width_) * side; }
  int top(std::size_t bucket) const { return bucket / along(width_) * side; }

  /// Calls `body(x, y)` with the first pixel of each of a bucket's blocks.
  template <typename Body>
  void for_each_block(std::size_t bucket, const Body& body) const {
    const int first_x = left(bucket);
    const int first_y = top(bucket);
    for (int y = first_y; y < std::min(first_y + side, height_); y += block_side) {
      for (int x = first_x; x < std::min(first_x + side, width_); x += block_side) body(x, y);
    }
  }

  /// Calls `body(i, x, y)` for those lanes of a block that are within the picture.
  template <typename Body>
  void for_each_pixel(int first_x, int first_y, const Body& body) const {
    for (std::size_t i = 0; i < batch_size; ++i) {
      const int x = first_x + lane_x(i);
      const int y = first_y + lane_y(i);
      if (x < width_ && y < height_) body(i, x, y);
    }
  }

 private:
  static int along(int pixels) { return (pixels + side - 1) / side; }

  int width_;
  int height_;
};

}  // namespace trama::cpu
