#include "support/chi_square.h"

#include <numeric>

#include "trama/core/random.h"

namespace trama::test {
namespace {

constexpr int rings = 24;
constexpr int sectors = 32;
/// After the cells of the grid comes one for the samples that were given up.
constexpr int lost_cell = rings * sectors;

float polar_range(const DirectionSampler& sampler) { return sampler.is_hemisphere ? pi / 2 : pi; }

int cell_of(const DirectionSampler& sampler, Vec3 direction) {
  if (direction == Vec3{} || (sampler.is_hemisphere && direction.z <= 0)) return lost_cell;
  const float polar = std::atan2(std::hypot(direction.x, direction.y), direction.z);
  const int ring = std::min<int>(polar / polar_range(sampler) * rings, rings - 1);
  const float turns = std::atan2(direction.y, direction.x) / (2 * pi);
  return ring * sectors + wrap(std::floor(turns * sectors), sectors);
}

std::vector<double> expected_counts(const DirectionSampler& sampler,
                                    const ChiSquareOptions& options) {
  const int side = options.cell_points;
  const float polar_step = polar_range(sampler) / (rings * side);
  const float azimuth_step = 2 * pi / (sectors * side);
  std::vector<double> counts(lost_cell + 1);
  Vec3Batch directions{};
  FloatBatch pdfs{};
  for (int row = 0; row < rings * side; ++row) {
    const float radius = std::sin((row + 0.5F) * polar_step);
    directions.z.fill(std::cos((row + 0.5F) * polar_step));
    for (int first = 0; first < sectors * side; first += batch_size) {
      for (std::size_t i = 0; i < batch_size; ++i) {
        directions.x[i] = radius * std::cos((first + i + 0.5F) * azimuth_step);
        directions.y[i] = radius * std::sin((first + i + 0.5F) * azimuth_step);
      }
      sampler.pdf(directions, pdfs);
      for (std::size_t i = 0; i < batch_size; ++i) {
        counts[row / side * sectors + (first + i) / side] +=
            pdfs[i] * radius * polar_step * azimuth_step * options.samples;
      }
    }
  }
  counts[lost_cell] = options.samples - std::accumulate(counts.begin(), counts.end(), 0.0);
  return counts;
}

/// The chance of a statistic this large (Wilson and Hilferty 1931).
double tail_chance(double statistic, int freedom) {
  const double variance = 2.0 / (9 * freedom);
  return std::erfc((std::cbrt(statistic / freedom) - 1 + variance) / std::sqrt(2 * variance)) / 2;
}

}  // namespace

testing::AssertionResult samples_follow_pdf(const DirectionSampler& sampler,
                                            const ChiSquareOptions& options) {
  std::vector<double> observed(lost_cell + 1);
  Random random(1);
  Vec3Batch numbers{};
  Vec3Batch directions{};
  for (int first = 0; first < options.samples; first += batch_size) {
    for (std::size_t i = 0; i < batch_size; ++i) {
      numbers.set(i, {random.uniform(), random.uniform(), random.uniform()});
    }
    sampler.sample(numbers, directions);
    for (int i = 0; i < std::min<int>(batch_size, options.samples - first); ++i) {
      const int cell = is_finite(directions.get(i)) ? cell_of(sampler, directions.get(i)) : -1;
      if (cell < 0 || (cell != lost_cell && std::abs(length(directions.get(i)) - 1) > 1e-3F)) {
        return testing::AssertionFailure() << "a sample is not a unit vector";
      }
      ++observed[cell];
    }
  }
  const std::vector<double> expected = expected_counts(sampler, options);

  // The lost cell also gathers all the error of the integration, so it gets a test of its own.
  const double lost_error = std::abs(observed[lost_cell] - expected[lost_cell]);
  if (!(lost_error <= 0.003 * options.samples + 4 * std::sqrt(observed[lost_cell]))) {
    return testing::AssertionFailure()
           << "the density sums to " << 1 - expected[lost_cell] / options.samples << ", but "
           << 1 - observed[lost_cell] / options.samples << " of the samples were kept";
  }
  // The statistic holds only for cells that expect a few samples, so the others are pooled.
  double statistic = 0;
  double pooled_observed = 0;
  double pooled_expected = 0;
  int freedom = 1;
  for (int cell = 0; cell < lost_cell; ++cell) {
    if (expected[cell] < 5) {
      pooled_observed += observed[cell];
      pooled_expected += expected[cell];
    } else {
      statistic += std::pow(observed[cell] - expected[cell], 2) / expected[cell];
      ++freedom;
    }
  }
  statistic += std::pow(pooled_observed - pooled_expected, 2) / std::max(pooled_expected, 5.0);
  return testing::AssertionResult(tail_chance(statistic, freedom) > 1e-4)
         << "chi-square is " << statistic << " for " << freedom << " degrees of freedom";
}

testing::AssertionResult samples_follow_pdf(const Material& material, Vec3 view, Vec2 uv,
                                            const ChiSquareOptions& options) {
  const ShadingPoints points = points_at(view, uv);
  const ShadingOptions shading;
  return samples_follow_pdf(
      {[&](const Vec3Batch& random, Vec3Batch& to) {
         material.sample(points, random, to, shading);
       },
       [&](const Vec3Batch& lights, FloatBatch& to) { material.pdf(points, lights, to, shading); },
       true},
      options);
}

ShadingPoints points_at(Vec3 view, Vec2 uv) {
  ShadingPoints points{.count = batch_size};
  points.u.fill(uv.x);
  points.v.fill(uv.y);
  points.view.fill(view);
  points.dither.fill(grey(0.5F));
  return points;
}

}  // namespace trama::test
