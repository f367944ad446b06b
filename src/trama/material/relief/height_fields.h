#pragma once

#include "trama/core/progress.h"
#include "trama/image/image.h"

// From normals to heights and back. Heights are in tile widths.
namespace trama {

/// Whether a map tiles: it changes across its edges little more than it does inside.
bool edges_meet(const Image& map);

/// Past an edge, the tile repeats if it is periodic, and otherwise the edge does.
inline float height_at(const Image& heights, int x, int y, bool periodic) {
  const auto inside = [periodic](int i, int size) {
    return periodic ? wrap(i, size) : std::clamp(i, 0, size - 1);
  };
  return heights.at(inside(x, heights.width()), inside(y, heights.height()));
}

Image normals_of_heights(const Image& heights, bool periodic);

/// The normals of the same surface with its heights multiplied by `factor`.
Image steepened(Image normals, float factor);

struct IntegrationOptions {
  bool periodic = false;
  /// How far each normal is trusted, in 0...1. Null trusts all.
  const Image* confidence = nullptr;
  /// Heights that were found some other way, and the weight of (z - anchor)^2, with lengths in
  /// texels. They decide the waves longer than about 6 / sqrt(weight) texels. Both or neither.
  const Image* anchors = nullptr;
  const Image* anchor_weights = nullptr;
  /// Only asked whether to stop.
  Progress progress;
};

/// The heights that minimise the sum of (nz dz/dx + nx)^2 + (nz dz/dy + ny)^2. A slope that all
/// normals share is left out: a sample lies flat, but a pile that leans tilts them. Without
/// anchors, the mean height is 0.
Image heights_of_normals(const Image& normals, const IntegrationOptions& options);

}  // namespace trama
