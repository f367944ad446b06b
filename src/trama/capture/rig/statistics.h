#pragma once

#include <span>
#include <vector>

#include "trama/core/matrix.h"

namespace trama {

/// Each of these gives 0 for no values.
float mean_of(std::span<const float> values);
/// The value that `share` of the others are below.
float quantile_of(std::vector<float> values, float share);
float median_of(std::vector<float> values);

/// The cosine of the angle between two vectors, or 0 if either has no length.
float cosine_between(std::span<const float> a, std::span<const float> b);

/// The span of some vectors, for least-squares fits with them as the terms.
class LinearSpan {
 public:
  /// A term that adds next to nothing to those before it is passed over.
  void add(std::vector<float> term);
  std::size_t rank() const { return basis_.size(); }
  /// What the best fit leaves of `values`.
  std::vector<float> residual(std::vector<float> values) const;
  /// The sum of squares that fits explain in all columns of a matrix A, given `gram` = A A^T.
  float explained(const Matrix& gram) const;

 private:
  /// Orthonormal.
  std::vector<std::vector<float>> basis_;
};

}  // namespace trama
