#pragma once

#include <array>
#include <bitset>

#include "trama/core/matrix.h"

namespace trama {

inline constexpr int max_sparse_terms = 16;
inline constexpr int max_sparse_atoms = 128;

struct SparseSolution {
  int count = 0;
  std::array<int, max_sparse_terms> atoms{};
  /// All positive.
  std::array<float, max_sparse_terms> weights{};
  /// How far the squared error falls from that of no atoms.
  double gain = 0;
};

/// Non-negative least squares with at most `max_terms` atoms. It adds the atom that lowers the
/// error most, drops any whose weight turns negative, and stops when the next would gain less than
/// `min_gain`. `gram` has the atoms' products with each other, and `products` with the target.
SparseSolution solve_sparse(MatrixView gram, std::span<const float> products, int max_terms,
                            double min_gain, std::bitset<max_sparse_atoms> banned = {});

}  // namespace trama
