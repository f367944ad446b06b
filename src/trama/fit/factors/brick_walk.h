#pragma once

#include <functional>
#include <mutex>

#include "trama/fit/brick_kernels.h"
#include "trama/fit/sample_store.h"
#include "trama/material/levels.h"

namespace trama {

/// Names a brick (8 x 8 texels) by its level of detail, and its column and row among that level's
/// bricks.
struct BrickPlace {
  int level = 0;
  int x = 0;
  int y = 0;
};

/// Calls `use(place in the brick, index within the level)` for each texel that is inside the level.
template <typename Use>
void for_each_texel(const Levels& levels, BrickPlace place, const Use& use) {
  const int width = levels.width(place.level);
  for (int y = 0; y < std::min(brick_side, levels.height(place.level) - brick_side * place.y);
       ++y) {
    for (int x = 0; x < std::min(brick_side, width - brick_side * place.x); ++x) {
      use(y * brick_side + x, (brick_side * place.y + y) * width + brick_side * place.x + x);
    }
  }
}

/// Makes the bricks of every level of detail from a capture's, by averaging in linear light. It
/// goes depth first, so each thread holds one brick for each level, whatever the capture's size.
class BrickWalk {
 public:
  /// Gets the sRGB-encoded brick, which it may overwrite.
  using Visitor = std::function<void(BrickPlace, std::span<float>)>;

  explicit BrickWalk(const SampleStore& store);

  /// Visits `root` and all bricks below it, children first. Above level 2 it uses all threads.
  void visit(BrickPlace root, const Visitor& visitor) { visit(root, visitor, {}); }

 private:
  void visit(BrickPlace place, const Visitor& visitor, std::span<float> parent);
  Buffer<float> borrow();

  const SampleStore& store_;
  Levels levels_;
  std::mutex mutex_;
  std::vector<Buffer<float>> spare_;
};

}  // namespace trama
