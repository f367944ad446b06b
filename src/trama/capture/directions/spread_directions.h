#pragma once

#include <span>
#include <vector>

#include "trama/core/vector.h"

namespace trama {

/// How the distance between two directions is measured.
enum class Spacing {
  /// Seen from above, which favours the directions that see the most of a sample.
  on_disc,
  /// In space, which keeps as many grazing directions as others.
  on_sphere,
};

/// Farthest-point sampling: the indices of up to `count` directions, each as far as can be from
/// those before it. The first is the nearest to the normal.
std::vector<int> spread_directions(std::span<const Vec3> directions, std::size_t count,
                                   Spacing spacing = Spacing::on_disc);

}  // namespace trama
