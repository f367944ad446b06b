#pragma once

#include <vector>

#include "trama/core/vector.h"

// The hemisphere as a square grid, on which a relief material tabulates smooth gains. Circles of
// equal theta become squares, and the four axes point to the corners.
namespace trama::direction_square {

inline constexpr int side = 13;
inline constexpr int nodes = side * side;

/// With s = sqrt(1 - z), a direction lies (s + s * s) / rim of the way out. The rim is at 82
/// degrees, and rings crowd towards it, where shadows change fastest.
inline constexpr float rim = 1.7886F;

/// The direction of each node, row by row.
std::vector<Vec3> directions();

}  // namespace trama::direction_square
