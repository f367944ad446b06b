#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "trama/core/small_system.h"

namespace trama::relief {

/// The fractional index of the minimum of evenly spaced costs, by a parabola through the lowest
/// cost and its neighbours.
inline float lowest_place(std::span<const float> costs) {
  const std::size_t best = std::ranges::min_element(costs) - costs.begin();
  if (best == 0 || best + 1 == costs.size()) return best;
  const float curvature = costs[best - 1] + costs[best + 1] - 2 * costs[best];
  const float shift = (costs[best - 1] - costs[best + 1]) / (2 * curvature + 1e-9F);
  return best + (std::abs(shift) <= 0.5F ? shift : 0);
}

}  // namespace trama::relief
