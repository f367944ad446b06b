#pragma once

#include <array>
#include <cstddef>

namespace trama {

/// The normal equations of a least-squares problem with a few unknowns.
template <std::size_t size>
struct SmallSystem {
  using Vector = std::array<double, size>;

  /// Only the upper triangle is used.
  std::array<Vector, size> matrix{};
  Vector right{};

  /// Adds the equation `row` . x = `value`.
  void add(const Vector& row, double value, double weight = 1) {
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = i; j < size; ++j) matrix[i][j] += weight * row[i] * row[j];
      right[i] += weight * row[i] * value;
    }
  }

  /// By Gaussian elimination. An unknown that the others determine, or whose bit is clear in
  /// `free`, stays 0.
  Vector solve(unsigned free = ~0U) const {
    auto a = matrix;
    Vector x = right;
    Vector inverses{};
    for (std::size_t k = 0; k < size; ++k) {
      // The sums come from floats, so a pivot that has shrunk to this share is only rounding.
      constexpr double min_pivot_share = 1e-7;
      if ((free >> k & 1U) == 0 || !(a[k][k] > min_pivot_share * matrix[k][k] + 1e-30)) continue;
      inverses[k] = 1 / a[k][k];
      for (std::size_t i = k + 1; i < size; ++i) {
        const double factor = a[k][i] * inverses[k];
        for (std::size_t j = i; j < size; ++j) a[i][j] -= factor * a[k][j];
        x[i] -= factor * x[k];
      }
    }
    for (std::size_t k = size; k-- > 0;) {
      for (std::size_t j = k + 1; j < size; ++j) x[k] -= a[k][j] * x[j];
      x[k] *= inverses[k];
    }
    return x;
  }

  /// By how much a result of solve() lowers the sum of squares.
  double gain(const Vector& x) const {
    double sum = 0;
    for (std::size_t k = 0; k < size; ++k) sum += x[k] * right[k];
    return sum;
  }

  /// The best solution without a negative unknown, found by trying each set of free ones.
  Vector solve_non_negative() const {
    constexpr unsigned all = (1U << size) - 1;
    Vector best{};
    for (unsigned free = all; free > 0; --free) {
      const Vector x = solve(free);
      bool allowed = true;
      for (const double value : x) allowed = allowed && value >= 0;
      if (allowed && free == all) return x;
      if (allowed && gain(x) > gain(best)) best = x;
    }
    return best;
  }
};

}  // namespace trama
