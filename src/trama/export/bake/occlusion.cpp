#include "trama/export/bake/occlusion.h"

#include <numeric>

#include "trama/core/parallel.h"
#include "trama/material/relief/height_fields.h"

namespace trama {

Image relative_occlusion(const Image& heights, bool periodic) {
  constexpr std::array<Vec2, 8> compass{
      {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
  const int width = heights.width();

  Image open(width, heights.height(), 1);
  parallel_for(heights.height(), [&](std::size_t row) {
    const int y = static_cast<int>(row);
    for (int x = 0; x < width; ++x) {
      for (const Vec2 way : compass) {
        float steepest = 0;
        for (const int distance : {1, 2, 4, 7, 12, 20}) {
          const float there =
              height_at(heights, x + way.x * distance, y + way.y * distance, periodic);
          steepest = std::max(steepest, (there - heights.at(x, y)) * width / distance);
        }
        // Above a horizon at the angle h lies cos^2 h of the sky.
        open.at(x, y) += 1 / (1 + square(steepest) / dot(way, way));
      }
    }
  });
  const double mean =
      std::reduce(open.values().begin(), open.values().end(), 0.0) / open.pixel_count();
  for (float& value : open.values()) value = std::round(saturate(value / mean) * 255) / 255;
  return open;
}

}  // namespace trama
