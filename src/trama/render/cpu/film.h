#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "trama/render/cpu/visibility/rays.h"
#include "trama/render/tone_map.h"
#include "trama/texture/texture_points.h"

namespace trama::cpu {

/// The mean of each pixel's samples so far, block by block as they are traced.
class Film {
 public:
  Film() = default;
  /// Black. Throws LimitError for a size that no image may have.
  Film(int width, int height);

  int width() const { return width_; }
  int height() const { return height_; }

  /// Adds sample number `index` of the block whose first pixel is (x, y). Number 0 replaces what
  /// was there. Threads may add to different blocks at once.
  void add(int x, int y, const RgbaBatch& sample, int index, SimdTarget simd);

  /// Starts to bring that block into the cache.
  void prefetch(int x, int y) const { cpu::prefetch(blocks_[block_at(x, y)]); }

  Image image(bool with_alpha) const;
  void display(const Tone& tone, std::span<std::uint8_t> rgba, SimdTarget simd) const;

 private:
  std::size_t block_at(int x, int y) const {
    return static_cast<std::size_t>(y / block_side) * blocks_across_ + x / block_side;
  }

  int width_ = 0;
  int height_ = 0;
  int blocks_across_ = 0;
  std::vector<RgbaBatch> blocks_;
};

}  // namespace trama::cpu
