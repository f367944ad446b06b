#pragma once

#include <vector>

#include "trama/core/matrix.h"

namespace trama {

struct Eigenvectors {
  /// Falling, and none negative.
  std::vector<float> values;
  /// One in each row, signed so that its entries have a positive sum.
  Matrix vectors;
};

/// For a symmetric matrix without negative eigenvalues, such as a covariance.
Eigenvectors eigenvectors(const Matrix& symmetric);

}  // namespace trama
