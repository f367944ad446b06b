// Sparse non-negative least squares by greedy forward selection (orthogonal least squares, a
// relative of orthogonal matching pursuit). It works on the Gram matrix alone, so its cost does not
// depend on the number of shots.

#include "trama/fit/spmm/sparse_solver.h"

#include <algorithm>
#include <cmath>

namespace trama {
namespace {

/// Gram-Schmidt on the chosen atoms, carried out on their products alone.
class ActiveSet {
 public:
  ActiveSet(MatrixView gram, std::span<const float> products) : gram_(gram), products_(products) {
    clear();
  }

  void clear() {
    solution_ = {};
    for (std::size_t j = 0; j < products_.size(); ++j) {
      norms_left_[j] = gram_(j, j);
      products_left_[j] = products_[j];
    }
  }

  /// What adding an atom would gain. One that the chosen ones nearly span gains only rounding.
  double gain_of(int j) const {
    // The products are sums of floats, so a smaller share of an atom's energy is not reliable.
    constexpr double min_novelty = 2e-5;
    const bool usable = products_left_[j] > 0 && norms_left_[j] > min_novelty * gram_(j, j);
    return usable ? products_left_[j] * products_left_[j] / norms_left_[j] : 0;
  }

  void add(int atom) {
    const int k = solution_.count++;
    solution_.atoms[k] = atom;
    const double scale = 1 / std::sqrt(norms_left_[atom]);
    along_[k] = products_left_[atom] * scale;
    solution_.gain += along_[k] * along_[k];
    for (std::size_t j = 0; j < products_.size(); ++j) {
      double product = gram_(atom, j);
      for (int i = 0; i < k; ++i) product -= axes_[i][atom] * axes_[i][j];
      axes_[k][j] = product * scale;
      norms_left_[j] -= axes_[k][j] * axes_[k][j];
      products_left_[j] -= axes_[k][j] * along_[k];
    }
  }

  const SparseSolution& solve() {
    std::array<double, max_sparse_terms> weights{};
    for (int k = solution_.count - 1; k >= 0; --k) {
      double rest = along_[k];
      for (int i = k + 1; i < solution_.count; ++i)
        rest -= axes_[k][solution_.atoms[i]] * weights[i];
      weights[k] = rest / axes_[k][solution_.atoms[k]];
      solution_.weights[k] = static_cast<float>(weights[k]);
    }
    return solution_;
  }

 private:
  MatrixView gram_;
  std::span<const float> products_;
  SparseSolution solution_;
  std::array<std::array<double, max_sparse_atoms>, max_sparse_terms> axes_;
  std::array<double, max_sparse_terms> along_;
  std::array<double, max_sparse_atoms> norms_left_;
  std::array<double, max_sparse_atoms> products_left_;
};

}  // namespace

SparseSolution solve_sparse(MatrixView gram, std::span<const float> products, int max_terms,
                            double min_gain, std::bitset<max_sparse_atoms> banned) {
  ActiveSet active(gram, products);
  SparseSolution best;
  SparseSolution current;
  // Atoms can be dropped again, so the rounds need a limit of their own.
  constexpr int rounds_per_term = 3;
  for (int round = 0; round < rounds_per_term * max_terms && current.count < max_terms; ++round) {
    // Add the atom that gains most.
    int next = -1;
    double best_gain = current.count == 0 ? 0 : min_gain;
    for (int j = 0; j < std::ssize(products); ++j) {
      const double gain = banned[j] ? 0 : active.gain_of(j);
      if (gain > best_gain) best_gain = gain, next = j;
    }
    if (next < 0) break;
    active.add(next);
    current = active.solve();

    // Drop the most negative weight and solve again, until all are positive.
    for (;;) {
      const auto weights = std::span(current.weights).first(current.count);
      const auto worst = std::ranges::min_element(weights);
      if (worst == weights.end() || *worst > 0) break;
      active.clear();
      for (int k = 0; k < current.count; ++k) {
        if (k != worst - weights.begin()) active.add(current.atoms[k]);
      }
      current = active.solve();
    }
    if (current.gain > best.gain) {
      best = current;
    } else {
      banned[next] = true;  // it only displaced better atoms
    }
  }
  return best;
}

}  // namespace trama
