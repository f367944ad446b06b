#pragma once

#include <array>
#include <span>
#include <vector>

#include "trama/core/vector.h"

namespace trama {

/// The Delaunay triangles of points in the unit disc, counter-clockwise and in a fixed order.
/// Where four points share a circle, as on rings of directions, their indices decide the diagonal.
/// Empty if the points lie on a line.
std::vector<std::array<int, 3>> triangulate(std::span<const Vec2> points);

}  // namespace trama
