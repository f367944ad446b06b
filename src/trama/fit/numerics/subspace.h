#pragma once

#include "trama/fit/numerics/eigenvectors.h"

// Subspace iteration: the principal directions of data that is only ever multiplied.
namespace trama {

/// Fills the rows that are zero with seeded noise, and makes all of them orthonormal.
void complete_basis(Matrix& basis);

/// One step. `basis` has orthonormal rows, and `response` is X X' basis' for the data X, which has
/// a sample in each column. Returns Nystrom's estimate of the eigenvectors of X X'. Rows for which
/// the data has no energy are zero.
Eigenvectors refine_basis(const Matrix& basis, const Matrix& response);

/// The first `count` principal directions of the rows of `samples`, about the origin.
Matrix principal_directions(const Matrix& samples, std::size_t count);

}  // namespace trama
