// Multi-level k-means, with which Wu, Dorsey and Rushmeier (2011) cluster texels. It starts from
// one cluster and keeps splitting the one with the largest error, with Lloyd's iterations in
// between.

#include "trama/fit/numerics/kmeans.h"

#include <algorithm>
#include <bit>

#include "trama/core/parallel.h"

namespace trama {
namespace {

/// The most Lloyd's iterations after a split, after the number of clusters has doubled, and at the
/// end. They trade time against tighter clusters.
constexpr int split_iterations = 6;
constexpr int doubling_iterations = 3;
constexpr int final_iterations = 6;

std::vector<int> assign(MatrixView points, const Matrix& centres) {
  std::vector<int> labels(points.rows);
  parallel_runs(points.rows, 512, [&](std::size_t begin, std::size_t end) {
    std::ranges::copy(nearest_centres(points.some_rows(begin, end - begin), centres),
                      &labels[begin]);
  });
  return labels;
}

/// Lloyd's iterations. A centre that loses all its points stays where it is.
void run_lloyd(MatrixView points, Clusters& clusters, int iterations) {
  clusters.labels = assign(points, clusters.centres);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    Matrix sums(clusters.centres.rows(), points.columns);
    std::vector<int> counts(sums.rows());
    for (std::size_t i = 0; i < points.rows; ++i) {
      ++counts[clusters.labels[i]];
      for (std::size_t j = 0; j < points.columns; ++j) sums(clusters.labels[i], j) += points(i, j);
    }
    for (std::size_t c = 0; c < sums.rows(); ++c) {
      for (std::size_t j = 0; counts[c] > 0 && j < points.columns; ++j) {
        clusters.centres(c, j) = sums(c, j) / counts[c];
      }
    }
    std::vector<int> labels = assign(points, clusters.centres);
    if (labels == clusters.labels) break;
    clusters.labels = std::move(labels);
  }
}

std::vector<float> squared_errors(MatrixView points, const Clusters& clusters) {
  std::vector<float> errors(points.rows);
  for (std::size_t i = 0; i < points.rows; ++i) {
    for (std::size_t j = 0; j < points.columns; ++j) {
      const float difference = points(i, j) - clusters.centres(clusters.labels[i], j);
      errors[i] += difference * difference;
    }
  }
  return errors;
}

/// Returns false if no cluster has anything to split.
bool split_worst(MatrixView points, Clusters& clusters) {
  const std::vector<float> errors = squared_errors(points, clusters);
  std::vector<double> totals(clusters.centres.rows());
  for (std::size_t i = 0; i < points.rows; ++i) totals[clusters.labels[i]] += errors[i];
  const int worst = static_cast<int>(std::ranges::max_element(totals) - totals.begin());
  std::vector<std::size_t> members;
  for (std::size_t i = 0; i < points.rows; ++i) {
    if (clusters.labels[i] == worst) members.push_back(i);
  }
  Matrix own(members.size(), points.columns);
  for (std::size_t m = 0; m < members.size(); ++m) {
    for (std::size_t j = 0; j < points.columns; ++j) own(m, j) = points(members[m], j);
  }
  // The halves start on either side of the centre, in the direction of the furthest member.
  const std::size_t furthest =
      std::ranges::max(members, {}, [&](std::size_t i) { return errors[i]; });
  Clusters halves{Matrix(2, points.columns)};
  for (std::size_t j = 0; j < points.columns; ++j) {
    // A short step keeps both halves among the members, even if the furthest is an outlier.
    constexpr float start_offset = 0.25F;
    const float step = start_offset * (points(furthest, j) - clusters.centres(worst, j));
    halves.centres(0, j) = clusters.centres(worst, j) - step;
    halves.centres(1, j) = clusters.centres(worst, j) + step;
  }
  run_lloyd(own.view(), halves, split_iterations);
  if (std::ranges::min(halves.labels) == std::ranges::max(halves.labels)) return false;

  const int added = static_cast<int>(clusters.centres.rows());
  Matrix centres(added + 1, points.columns);
  std::ranges::copy(clusters.centres.values(), centres.values().begin());
  std::ranges::copy(halves.centres.row(0), centres.row(worst).begin());
  std::ranges::copy(halves.centres.row(1), centres.row(added).begin());
  clusters.centres = std::move(centres);
  for (std::size_t m = 0; m < members.size(); ++m) {
    if (halves.labels[m] == 1) clusters.labels[members[m]] = added;
  }
  return true;
}

}  // namespace

std::vector<int> nearest_centres(MatrixView points, const Matrix& centres) {
  // The nearest centre c has the largest p . c - |c|^2 / 2, so one matrix product does the work.
  Matrix products(points.rows, centres.rows());
  multiply(points, centres.view().transposed(), products.ref());
  std::vector<float> half_norms(centres.rows());
  for (std::size_t c = 0; c < centres.rows(); ++c)
    half_norms[c] = dot(centres.row(c), centres.row(c)) / 2;
  std::vector<int> labels(points.rows);
  for (std::size_t i = 0; i < points.rows; ++i) {
    add_scaled(products.row(i), half_norms, -1);
    labels[i] =
        static_cast<int>(std::ranges::max_element(products.row(i)) - products.row(i).begin());
  }
  return labels;
}

Clusters multilevel_kmeans(MatrixView points, int count) {
  Clusters clusters{Matrix(1, points.columns)};
  if (points.rows == 0) return clusters;
  run_lloyd(points, clusters, 1);
  while (static_cast<int>(clusters.centres.rows()) < count && split_worst(points, clusters)) {
    if (std::has_single_bit(clusters.centres.rows()))
      run_lloyd(points, clusters, doubling_iterations);
  }
  run_lloyd(points, clusters, final_iterations);
  return clusters;
}

}  // namespace trama
