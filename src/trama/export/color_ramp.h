#pragma once

#include <algorithm>
#include <span>

#include "trama/core/color.h"

namespace trama {

/// The linear colour at `place` among two or more sRGB `stops`, which stand at 0, 1, 2... Beyond
/// them it is the first or the last.
inline Rgb ramp_color(std::span<const Rgb> stops, float place) {
  place = std::clamp(place, 0.0F, stops.size() - 1.0F);
  const std::size_t before = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  return linear_from_srgb(mix(stops[before], stops[before + 1], place - before));
}

}  // namespace trama
