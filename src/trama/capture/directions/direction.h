#pragma once

#include <vector>

#include "trama/core/vector.h"

namespace trama {

/// A direction away from the sample. Theta is from the normal. Phi = 0 points to the image's
/// right and phi = 90 to its top, which are x and y of the sample's frame.
struct Direction {
  float theta_deg = 0;
  float phi_deg = 0;
  friend bool operator==(Direction, Direction) = default;
};

Vec3 unit_vector(Direction direction);
std::vector<Vec3> unit_vectors(const std::vector<Direction>& directions);

/// Phi comes out in [0, 360). `vector` need not have unit length.
Direction direction_of(Vec3 vector);

/// The 81 directions of Bonn's UBO2003, in its order: the pole, then rings up to 75 degrees.
std::vector<Direction> bonn_directions();

}  // namespace trama
