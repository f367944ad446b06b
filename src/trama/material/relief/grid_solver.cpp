// Solves a weighted Poisson equation by preconditioned conjugate gradients. The preconditioner is
// one multigrid V-cycle, with Gauss-Seidel smoothing and 2 x 2 aggregation.

#include "trama/material/relief/grid_solver.h"

#include <numeric>
#include <span>

namespace trama {
namespace {

using Vector = std::vector<double>;

/// Calls `visit(i, coarse i, diagonal, sum of link * z over the neighbours)` for each texel.
template <typename Visit>
void sweep(const GridSystem& grid, const Vector& z, bool forwards, const Visit& visit) {
  const std::size_t width = grid.width;
  const std::size_t height = grid.height;
  for (std::size_t row = 0; row < height; ++row) {
    const std::size_t y = forwards ? row : height - 1 - row;
    const std::size_t above = (y + height - 1) % height * width;
    const std::size_t below = (y + 1) % height * width;
    for (std::size_t column = 0; column < width; ++column) {
      const std::size_t x = forwards ? column : width - 1 - column;
      const std::size_t i = y * width + x;
      const std::size_t left = x > 0 ? i - 1 : i + width - 1;
      const std::size_t right = x + 1 < width ? i + 1 : i - x;
      visit(i, y / 2 * ((width + 1) / 2) + x / 2,
            double{grid.own[i]} + grid.right[i] + grid.right[left] + grid.down[i] +
                grid.down[above + x],
            grid.down[i] * z[below + x] + grid.down[above + x] * z[above + x] +
                grid.right[i] * z[right] + grid.right[left] * z[left]);
    }
  }
}

/// Merges each 2 x 2 texels. Their links are halved, since they now span twice the distance.
GridSystem coarsen(const GridSystem& fine) {
  GridSystem coarse((fine.width + 1) / 2, (fine.height + 1) / 2);
  for (int y = 0; y < fine.height; ++y) {
    for (int x = 0; x < fine.width; ++x) {
      const std::size_t from = static_cast<std::size_t>(y) * fine.width + x;
      const std::size_t to = static_cast<std::size_t>(y / 2) * coarse.width + x / 2;
      coarse.own[to] += fine.own[from];
      if ((x + 1) % fine.width / 2 != x / 2) coarse.right[to] += fine.right[from] / 2;
      if ((y + 1) % fine.height / 2 != y / 2) coarse.down[to] += fine.down[from] / 2;
    }
  }
  return coarse;
}

/// A V-cycle whose Gauss-Seidel sweeps mirror each other, which keeps it symmetric.
Vector cycle(const GridSystem& grid, std::span<const GridSystem> coarser, const Vector& loads) {
  Vector z(loads.size());
  const auto relax = [&](std::size_t i, std::size_t, double diagonal, double pull) {
    z[i] = (loads[i] + pull) * (1 / diagonal);
  };
  sweep(grid, z, true, relax);
  if (coarser.empty()) return z;
  Vector rest(coarser[0].own.size());
  sweep(grid, z, true, [&](std::size_t i, std::size_t parent, double diagonal, double pull) {
    rest[parent] += loads[i] + pull - diagonal * z[i];
  });
  const Vector correction = cycle(coarser[0], coarser.subspan(1), rest);
  sweep(grid, z, true,
        [&](std::size_t i, std::size_t parent, double, double) { z[i] += correction[parent]; });
  sweep(grid, z, false, relax);
  return z;
}

double inner(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

GridSystem::GridSystem(int columns, int rows)
    : width(columns),
      height(rows),
      right(static_cast<std::size_t>(columns) * rows),
      down(right),
      own(right) {}

std::vector<double> solve(const GridSystem& system, std::vector<double> loads,
                          const Progress& progress) {
  std::vector<GridSystem> coarser{coarsen(system)};
  while (coarser.back().own.size() > 1) coarser.push_back(coarsen(coarser.back()));

  Vector z(loads.size());
  Vector direction = cycle(system, coarser, loads);
  double energy = inner(loads, direction);
  // Stop when the residual has fallen to 1e-5 of its first size, which is this share of its energy.
  // The limit on iterations bounds the time for a system that converges badly.
  constexpr double tolerance = 1e-10;
  constexpr int max_iterations = 100;
  const double goal = energy * tolerance;
  for (int iteration = 0; iteration < max_iterations && energy > goal; ++iteration) {
    progress.throw_if_cancelled();
    Vector pushed(z.size());
    sweep(system, direction, true, [&](std::size_t i, std::size_t, double diagonal, double pull) {
      pushed[i] = diagonal * direction[i] - pull;
    });
    const double curvature = inner(direction, pushed);
    if (!(curvature > 0)) break;
    for (std::size_t i = 0; i < z.size(); ++i) {
      z[i] += energy / curvature * direction[i];
      loads[i] -= energy / curvature * pushed[i];
    }
    const Vector smoothed = cycle(system, coarser, loads);
    const double next_energy = inner(loads, smoothed);
    for (std::size_t i = 0; i < z.size(); ++i)
      direction[i] = smoothed[i] + next_energy / energy * direction[i];
    energy = next_energy;
  }
  return z;
}

}  // namespace trama
