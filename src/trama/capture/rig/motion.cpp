#include "trama/capture/rig/motion.h"

#include <array>
#include <vector>

namespace trama {
namespace {

std::array<float, 4> catmull_rom_weights(float t) {
  return {t * (-0.5F + t * (1 - 0.5F * t)), 1 + t * t * (-2.5F + 1.5F * t),
          t * (0.5F + t * (2 - 1.5F * t)), t * t * (-0.5F + 0.5F * t)};
}

}  // namespace

float sample_cubic(std::span<const float> plane, int width, Vec2 at) {
  const int height = static_cast<int>(plane.size()) / width;
  const float x = std::clamp(at.x, 0.0F, width - 1.0F);
  const float y = std::clamp(at.y, 0.0F, height - 1.0F);
  const int column = static_cast<int>(x);
  const int row = static_cast<int>(y);
  const std::array across = catmull_rom_weights(x - column);
  const std::array down = catmull_rom_weights(y - row);
  const std::array columns{std::max(column - 1, 0), column, std::min(column + 1, width - 1),
                           std::min(column + 2, width - 1)};
  float sum = 0;
  for (int j = 0; j < 4; ++j) {
    const float* line =
        &plane[static_cast<std::size_t>(std::clamp(row + j - 1, 0, height - 1)) * width];
    sum += down[j] * (across[0] * line[columns[0]] + across[1] * line[columns[1]] +
                      across[2] * line[columns[2]] + across[3] * line[columns[3]]);
  }
  return sum;
}

void undo_motion(std::span<float> plane, int width, Motion motion) {
  const std::vector<float> moved(plane.begin(), plane.end());
  const int height = static_cast<int>(plane.size()) / width;
  const Vec2 middle{(width - 1) / 2.0F, (height - 1) / 2.0F};
  float* to = plane.data();
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const Vec2 point = Vec2{static_cast<float>(x), static_cast<float>(y)} - middle;
      *to++ = std::max(sample_cubic(moved, width, motion.moved(point) + middle), 0.0F);
    }
  }
}

}  // namespace trama
