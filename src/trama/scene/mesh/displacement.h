#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include "trama/core/progress.h"
#include "trama/scene/geometry.h"

namespace trama {

/// Fills in how far each of at most `batch_size` vertices of one part moves along its normal, in
/// metres. `spacing` is the usual distance between them. Called from any thread.
using HeightFunction =
    std::function<void(std::span<const Vertex> vertices, float spacing, std::span<float> heights)>;

/// Divides the parts that have a function in `heights` (one entry a part) into even triangles, at
/// most `budget` unless they had more, and moves their vertices.
///
/// No cracks open: vertices at one place move together, by their mean height, and those on a
/// border with a part that has no function stay. Throws LimitError for a budget past the limit.
Geometry displace(const Geometry& geometry, std::span<const HeightFunction> heights,
                  std::int64_t budget, const Progress& progress = {});

}  // namespace trama
