// Builds the mipmap of a capture without ever holding a whole level. Bricks form a quadtree: each
// is the average, in linear light, of the four below it. The walk is depth first.

#include "trama/fit/factors/brick_walk.h"

#include "trama/core/parallel.h"

namespace trama {

/// A subtree of this level (16 of the finest bricks) is one thread's task. Higher ones are shared
/// out.
constexpr int max_serial_level = 2;

BrickWalk::BrickWalk(const SampleStore& store)
    : store_(store), levels_(store.info().width, store.info().height) {}

Buffer<float> BrickWalk::borrow() {
  const std::scoped_lock lock(mutex_);
  if (spare_.empty()) return Buffer<float>(store_.brick_size());
  Buffer<float> buffer = std::move(spare_.back());
  spare_.pop_back();
  return buffer;
}

void BrickWalk::visit(BrickPlace place, const Visitor& visitor, std::span<float> parent) {
  Buffer<float> brick = borrow();

  // Fill the brick, from the capture or from its children.
  if (place.level == 0) {
    store_.read(static_cast<std::size_t>(place.y) * store_.bricks_across() + place.x, brick);
  } else {
    std::vector<BrickPlace> children;
    for (int i = 0; i < 4; ++i) {
      const BrickPlace child{place.level - 1, 2 * place.x + i % 2, 2 * place.y + i / 2};
      const bool inside = child.x < bricks_along(levels_.width(child.level)) &&
                          child.y < bricks_along(levels_.height(child.level));
      if (inside) children.push_back(child);
    }
    if (children.size() < 4) std::ranges::fill(brick, 0.0F);
    if (place.level > max_serial_level) {
      parallel_for(children.size(), [&](std::size_t i) { visit(children[i], visitor, brick); });
    } else {
      for (const BrickPlace child : children) visit(child, visitor, brick);
    }
    encode_srgb(brick);
  }

  // Average it into its quarter of the parent, before the visitor may overwrite it.
  if (!parent.empty()) {
    BrickValues shares{};
    const int width = levels_.width(place.level);
    for_each_texel(levels_, place, [&](int t, int index) {
      const int x = index % width;
      const int y = index / width;
      shares[t] = static_cast<float>(levels_.coverage(place.level, x, y)) /
                  levels_.coverage(place.level + 1, x / 2, y / 2);
    });
    reduce_brick(brick, shares, parent, place.y % 2 * 32 + place.x % 2 * 4);
  }
  visitor(place, brick);
  const std::scoped_lock lock(mutex_);
  spare_.push_back(std::move(brick));
}

}  // namespace trama
