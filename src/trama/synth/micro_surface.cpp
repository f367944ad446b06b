// Draws into a repeating height field, as into a z-buffer seen from above, and gives gradient noise
// (after Perlin 1985) that repeats with the tile.

#include "trama/synth/micro_surface.h"

#include "trama/core/random.h"

namespace trama::synth {

MicroSurface::MicroSurface(int side, float floor_height, const Finish& floor_finish)
    : size(side),
      heights(static_cast<std::size_t>(side) * side, floor_height),
      finishes(heights.size(), floor_finish) {}

void MicroSurface::add_ball(Vec3 centre, float radius, const Finish& finish) {
  const float cx = (centre.x - std::floor(centre.x)) * size - 0.5F;
  const float cy = (centre.y - std::floor(centre.y)) * size - 0.5F;
  const float reach = radius * size;
  const auto inside = [this](int i) { return i < 0 ? i + size : i >= size ? i - size : i; };
  const auto first = [reach](float middle) { return static_cast<int>(std::ceil(middle - reach)); };
  for (int y = first(cy); y <= cy + reach; ++y) {
    const std::size_t row = static_cast<std::size_t>(inside(y)) * size;
    for (int x = first(cx); x <= cx + reach; ++x) {
      const float rise_squared = square(reach) - square(x - cx) - square(y - cy);
      if (rise_squared <= 0) continue;
      const float height = centre.z + std::sqrt(rise_squared) * pitch();
      const std::size_t i = row + inside(x);
      if (height <= heights[i]) continue;
      heights[i] = height;
      finishes[i] = finish;
    }
  }
}

void MicroSurface::soften() {
  for (const auto& [dx, dy] : {std::pair{1, 0}, std::pair{0, 1}}) {
    const std::vector<float> sharp = heights;
    for (int y = 0; y < size; ++y) {
      for (int x = 0; x < size; ++x) {
        heights[index(x, y)] =
            (sharp[index(x - dx, y - dy)] + 2 * sharp[index(x, y)] + sharp[index(x + dx, y + dy)]) /
            4;
      }
    }
  }
}

Vec3 MicroSurface::normal(int x, int y) const {
  return normalize({heights[index(x - 1, y)] - heights[index(x + 1, y)],
                    heights[index(x, y + 1)] - heights[index(x, y - 1)], 2 * pitch()});
}

float tiling_noise(Vec2 at, int columns, int rows, std::uint64_t seed) {
  const Vec2 p{at.x * columns, at.y * rows};
  const auto x = static_cast<int>(std::floor(p.x));
  const auto y = static_cast<int>(std::floor(p.y));
  const auto ramp = [&](int i, int j) {
    Random random((seed << 32) + wrap(j, rows) * columns + wrap(i, columns));
    return dot(Vec2{random.uniform(-2, 2), random.uniform(-2, 2)}, Vec2{p.x - i, p.y - j});
  };
  const float across = smoothstep(0, 1, p.x - x);
  return mix(mix(ramp(x, y), ramp(x + 1, y), across),
             mix(ramp(x, y + 1), ramp(x + 1, y + 1), across), smoothstep(0, 1, p.y - y));
}

}  // namespace trama::synth
