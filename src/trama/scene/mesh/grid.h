#pragma once

#include <functional>
#include <string>

#include "trama/scene/mesh/mesh.h"

namespace trama {

struct GridPoint {
  Vec3 position;
  Vec2 uv;
};

/// A mesh over a function of s and t in 0...1. Seen from outside, s runs right and t down. The
/// function must go on smoothly a little beyond that range, for the normals.
Mesh make_grid(std::string name, int columns, int rows,
               const std::function<GridPoint(float s, float t)>& surface);

/// The point of the unit circle in the plane y = 0 that is `turns` round from the back (-z),
/// running to the right as seen from the front. Whole turns give the very same point.
Vec3 around_y(float turns);

}  // namespace trama
