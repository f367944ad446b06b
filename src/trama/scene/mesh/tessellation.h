#pragma once

#include <cstdint>
#include <vector>

#include "trama/core/progress.h"
#include "trama/scene/geometry.h"

namespace trama {

struct Tessellation {
  /// The same surface and parts. No vertex belongs to two parts.
  Geometry geometry;
  /// For each vertex, its welded index: a number that all vertices at its position share.
  std::vector<std::uint32_t> welded;
  /// For each welded index, whether the position lies on a part that was not divided.
  std::vector<bool> is_pinned;
};

/// Halves the edges of the `chosen` parts until they are as short as `budget` triangles allow.
/// Whether an edge is halved depends on its two ends alone, so neighbours agree across any seam.
Tessellation tessellate(const Geometry& geometry, const std::vector<bool>& chosen,
                        std::int64_t budget, const Progress& progress);

}  // namespace trama
