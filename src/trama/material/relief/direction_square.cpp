#include "trama/material/relief/direction_square.h"

namespace trama::direction_square {

std::vector<Vec3> directions() {
  std::vector<Vec3> all;
  for (int node = 0; node < nodes; ++node) {
    const int row = node / side;
    const float a = 2.0F * (node % side) / (side - 1) - 1;
    const float b = 2.0F * row / (side - 1) - 1;
    const float s = (std::sqrt(1 + 4 * rim * std::max(std::abs(a), std::abs(b))) - 1) / 2;
    const float z = 1 - s * s;
    const Vec3 sideways = normalize({a + b, a - b, 0}) * std::sqrt(1 - z * z);
    all.push_back({sideways.x, sideways.y, z});
  }
  return all;
}

}  // namespace trama::direction_square
