#include "trama/capture/spread_directions.h"

namespace trama {

std::vector<int> spread_directions(std::span<const Vec3> directions, std::size_t count) {
  std::vector<float> nearness(directions.size());
  std::ranges::transform(directions, nearness.begin(), [](Vec3 d) { return -3 - d.z; });
  std::vector<int> chosen;
  while (chosen.size() < std::min(count, directions.size())) {
    const auto next = static_cast<int>(std::ranges::min_element(nearness) - nearness.begin());
    chosen.push_back(next);
    for (std::size_t i = 0; i < directions.size(); ++i) {
      // Distances on the disc, which favours the directions that see the most.
      const Vec3 apart = directions[i] - directions[next];
      nearness[i] = std::max(nearness[i], -std::hypot(apart.x, apart.y));
    }
    nearness[next] = 1;
  }
  return chosen;
}

}  // namespace trama
