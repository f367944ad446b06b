#include "trama/capture/directions/spread_directions.h"

namespace trama {

std::vector<int> spread_directions(std::span<const Vec3> directions, std::size_t count,
                                   Spacing spacing) {
  // Nearness is minus the distance to the nearest chosen direction. It starts below any such value,
  // and lowest for the direction that is closest to the normal.
  std::vector<float> nearness(directions.size());
  std::ranges::transform(directions, nearness.begin(), [](Vec3 d) { return -3 - d.z; });
  std::vector<int> chosen;
  while (chosen.size() < std::min(count, directions.size())) {
    const auto next = static_cast<int>(std::ranges::min_element(nearness) - nearness.begin());
    chosen.push_back(next);
    for (std::size_t i = 0; i < directions.size(); ++i) {
      const Vec3 apart = directions[i] - directions[next];
      const float distance =
          spacing == Spacing::on_disc ? std::hypot(apart.x, apart.y) : length(apart);
      nearness[i] = std::max(nearness[i], -distance);
    }
    nearness[next] = 1;
  }
  return chosen;
}

}  // namespace trama
