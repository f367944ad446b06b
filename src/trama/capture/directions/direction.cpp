#include "trama/capture/directions/direction.h"

#include <array>

namespace trama {

Vec3 unit_vector(Direction direction) {
  const double theta = direction.theta_deg * std::numbers::pi / 180;
  const double phi = direction.phi_deg * std::numbers::pi / 180;
  return {static_cast<float>(std::sin(theta) * std::cos(phi)),
          static_cast<float>(std::sin(theta) * std::sin(phi)), static_cast<float>(std::cos(theta))};
}

std::vector<Vec3> unit_vectors(const std::vector<Direction>& directions) {
  std::vector<Vec3> vectors(directions.size());
  std::transform(directions.begin(), directions.end(), vectors.begin(), unit_vector);
  return vectors;
}

Direction direction_of(Vec3 vector) {
  const float phi = degrees(std::atan2(vector.y, vector.x));
  return {degrees(std::atan2(std::hypot(vector.x, vector.y), vector.z)),
          phi < 0 ? std::fmod(phi + 360, 360.0F) : phi};
}

std::vector<Direction> bonn_directions() {
  constexpr std::array ring_sizes{1, 6, 12, 18, 20, 24};
  std::vector<Direction> directions;
  for (std::size_t ring = 0; ring < ring_sizes.size(); ++ring) {
    for (int i = 0; i < ring_sizes[ring]; ++i) {
      directions.push_back({15.0F * ring, 360.0F * i / ring_sizes[ring]});
    }
  }
  return directions;
}

}  // namespace trama
