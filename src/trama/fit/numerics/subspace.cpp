// Subspace iteration (the power method on several vectors at once), for the leading eigenvectors of
// X X'. Each step ends with Nystrom's approximation, which gets more from one pass over the data
// than orthonormalising the product would.

#include "trama/fit/numerics/subspace.h"

#include <algorithm>
#include <cmath>

#include "trama/core/random.h"

namespace trama {

void complete_basis(Matrix& basis) {
  for (std::size_t k = 0; k < basis.rows(); ++k) {
    if (dot(basis.row(k), basis.row(k)) > 0) continue;
    Random random(k);
    // Photographs have a large mean. A constant first row absorbs it, so that it does not swamp the
    // other rows' floats.
    for (float& value : basis.row(k)) value = k == 0 ? 1 : random.uniform(-1, 1);
  }
  orthonormalize_rows(basis);
}

Eigenvectors refine_basis(const Matrix& basis, const Matrix& response) {
  Eigenvectors within = eigenvectors(product(basis.view(), response.view()));
  for (std::size_t k = 0; k < basis.rows(); ++k) {
    // Below this share of the largest eigenvalue, a float holds only rounding noise.
    constexpr float min_relative_energy = 2e-8F;
    const bool is_rounding =
        within.values[k] <= std::max(min_relative_energy * within.values[0], 1e-20F);
    for (float& value : within.vectors.row(k))
      value *= is_rounding ? 0 : 1 / std::sqrt(within.values[k]);
  }
  // X X' is about F F', so its eigenvectors are F's left singular vectors.
  const Matrix factor = product(response.view(), within.vectors.view().transposed());
  Eigenvectors result = eigenvectors(product(factor.view().transposed(), factor.view()));
  result.vectors = product(result.vectors.view(), factor.view().transposed());
  orthonormalize_rows(result.vectors);
  return result;
}

Matrix principal_directions(const Matrix& samples, std::size_t count) {
  Matrix basis(std::min(count, samples.columns()), samples.columns());
  // The directions only serve as features for clustering, so they need not have converged.
  constexpr int iterations = 3;
  for (int iteration = 0; iteration < iterations; ++iteration) {
    complete_basis(basis);
    const Matrix coefficients = product(samples.view(), basis.view().transposed());
    basis = refine_basis(basis, product(samples.view().transposed(), coefficients.view())).vectors;
  }
  return basis;
}

}  // namespace trama
