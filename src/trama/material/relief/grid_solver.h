#pragma once

#include <vector>

#include "trama/core/progress.h"

namespace trama {

/// The matrix of a weighted Poisson equation on a grid that wraps around. Row i reads
/// `own[i] z[i] + sum over the four neighbours j of link(i, j) (z[i] - z[j])`.
struct GridSystem {
  GridSystem(int columns, int rows);

  int width;
  int height;
  /// The links to the next column and the next row. None is negative, and a link of a texel with
  /// itself is 0.
  std::vector<float> right;
  std::vector<float> down;
  /// Positive.
  std::vector<float> own;
};

/// Conjugate gradients with a multigrid cycle as the preconditioner, in time linear in the size.
std::vector<double> solve(const GridSystem& system, std::vector<double> loads,
                          const Progress& progress = {});

}  // namespace trama
