// Horizon-based ambient occlusion of a height field. It finds the horizon in eight directions from
// each texel, and sums the sky above them.
#include "trama/export/bake/occlusion.h"

#include <numeric>

#include "trama/core/parallel.h"
#include "trama/material/relief/height_fields.h"

namespace trama {

Image relative_occlusion(const Image& heights, bool periodic) {
  constexpr std::array<Vec2, 8> compass{
      {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
  // In texels. The steps widen, since a far ridge must be large to raise the horizon.
  constexpr std::array distances{1, 2, 4, 7, 12, 20};
  const int width = heights.width();

  Image unoccluded(width, heights.height(), 1);
  parallel_for(heights.height(), [&](std::size_t row) {
    const int y = static_cast<int>(row);
    for (int x = 0; x < width; ++x) {
      for (const Vec2 way : compass) {
        float steepest = 0;
        for (const int distance : distances) {
          const float there =
              height_at(heights, x + way.x * distance, y + way.y * distance, periodic);
          steepest = std::max(steepest, (there - heights.at(x, y)) * width / distance);
        }
        // The cosine-weighted share of the sky above a horizon at the angle h is cos^2 h.
        unoccluded.at(x, y) += 1 / (1 + square(steepest) / dot(way, way));
      }
    }
  });
  const double mean = std::reduce(unoccluded.values().begin(), unoccluded.values().end(), 0.0) /
                      unoccluded.pixel_count();
  for (float& value : unoccluded.values()) value = std::round(saturate(value / mean) * 255) / 255;
  return unoccluded;
}

}  // namespace trama
