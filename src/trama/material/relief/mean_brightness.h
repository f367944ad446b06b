#pragma once

#include <span>
#include <vector>

#include "trama/material/relief/relief_tables.h"

namespace trama {

/// The luminance of a whole tile at one level of detail, before any gain, as [view][light].
struct MeanBrightness {
  /// Of the diffuse and ambient terms, and of the Ward lobes.
  std::vector<float> matte;
  std::vector<float> gloss;
};

/// Estimated from some thousands of evenly spread rays for each view, on all threads.
MeanBrightness mean_brightness(const ReliefTables& tables, int level, std::span<const Vec3> lights,
                               std::span<const Vec3> views);

}  // namespace trama
