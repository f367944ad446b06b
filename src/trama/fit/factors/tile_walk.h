#pragma once

#include <functional>
#include <mutex>

#include "trama/fit/sample_store.h"
#include "trama/fit/tile_kernels.h"
#include "trama/material/levels.h"

namespace trama {

/// A tile of 8 x 8 texels of one level of detail.
struct TilePlace {
  int level = 0;
  int x = 0;
  int y = 0;
};

/// Calls `use(place in the tile, index within the level)` for each texel that is inside the level.
template <typename Use>
void for_each_texel(const Levels& levels, TilePlace place, const Use& use) {
  const int width = levels.width(place.level);
  for (int y = 0; y < std::min(tile_side, levels.height(place.level) - tile_side * place.y); ++y) {
    for (int x = 0; x < std::min(tile_side, width - tile_side * place.x); ++x) {
      use(y * tile_side + x, (tile_side * place.y + y) * width + tile_side * place.x + x);
    }
  }
}

/// Makes the tiles of every level of detail from a capture's, by averaging in linear light. It
/// goes depth first, so each thread holds one tile for each level, whatever the capture's size.
class TileWalk {
 public:
  /// Gets the sRGB-encoded tile, which it may overwrite.
  using Visitor = std::function<void(TilePlace, std::span<float>)>;

  explicit TileWalk(const SampleStore& store);

  /// Visits `root` and all tiles below it, children first. Above level 2 it uses all threads.
  void visit(TilePlace root, const Visitor& visitor) { visit(root, visitor, {}); }

 private:
  void visit(TilePlace place, const Visitor& visitor, std::span<float> parent);
  Buffer<float> borrow();

  const SampleStore& store_;
  Levels levels_;
  std::mutex mutex_;
  std::vector<Buffer<float>> spare_;
};

}  // namespace trama
