#pragma once

#include <span>
#include <vector>

#include "trama/core/vector.h"

namespace trama {

/// The places of up to `count` directions, each as far as can be from those before it. The first
/// is the nearest to the normal.
std::vector<int> spread_directions(std::span<const Vec3> directions, std::size_t count);

}  // namespace trama
