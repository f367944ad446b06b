#pragma once

#include <vector>

#include "trama/core/matrix.h"

namespace trama {

struct Clusters {
  /// One in each row.
  Matrix centres;
  /// The nearest centre, for each point.
  std::vector<int> labels;
};

/// Groups the rows of `points` by multi-level k-means: the cluster with the largest error is split
/// in two, again and again, and Lloyd's iterations settle all of them each time that their number
/// has doubled. It gives fewer than `count` where the points are too few or too alike. It uses no
/// random numbers.
Clusters multilevel_kmeans(MatrixView points, int count);

/// For each row of `points`, the nearest row of `centres`. It runs on the calling thread.
std::vector<int> nearest_centres(MatrixView points, const Matrix& centres);

}  // namespace trama
