// Draws the sample from which a mixture's clusters and dictionary are learnt. Texels are clustered
// by k-means on the leading principal components of their appearance. Their intensities are
// weighted by the slope of the sRGB curve, so that least squares on them approximates the
// sRGB-encoded error.

#include "trama/fit/spmm/texel_sample.h"

#include <numeric>

#include "trama/core/parallel.h"
#include "trama/core/random.h"
#include "trama/fit/numerics/subspace.h"

namespace trama {
namespace {

/// The size of the sample, which trades the fit's time and memory against how well rare texels and
/// narrow highlights are represented.
constexpr std::size_t max_shots = 1152;
constexpr std::size_t max_texels = 2048;
constexpr std::size_t max_bricks = 128;
/// The principal components on which texels are clustered. Distances cost time in proportion.
constexpr int feature_count = 16;
/// Flattens the sRGB curve near black, where it is so steep that dark samples would outweigh all
/// others.
constexpr float dark_offset = 0.006F;

/// `count` of the numbers below `all`, in rising order and always the same.
std::vector<std::uint32_t> choose(std::size_t all, std::size_t count, std::uint64_t seed) {
  std::vector<std::uint32_t> chosen(all);
  std::iota(chosen.begin(), chosen.end(), 0);
  Random random(seed);
  count = std::min(count, all);
  for (std::size_t i = 0; i < count; ++i) std::swap(chosen[i], chosen[i + random.below(all - i)]);
  chosen.resize(count);
  std::ranges::sort(chosen);
  return chosen;
}

/// A row for each texel, with its encoded values.
Matrix read_texels(const SampleStore& store, std::span<const std::uint32_t> shots,
                   const Progress& progress) {
  const std::vector<std::uint32_t> bricks = choose(store.brick_count(), max_bricks, 1);
  const std::size_t per_brick = std::min(brick_texels, max_texels / bricks.size());
  Matrix texels(bricks.size() * per_brick, 3 * shots.size());
  parallel_for(
      bricks.size(),
      [&](std::size_t i) {
        Buffer<float> brick(texels.columns() * brick_texels);
        store.read(bricks[i], shots, brick);
        std::size_t row = i * per_brick;
        for (const std::uint32_t t : choose(brick_texels, per_brick, i)) {
          for (std::size_t j = 0; j < texels.columns(); ++j)
            texels(row, j) = brick[j * brick_texels + t];
          ++row;
        }
      },
      progress);
  return texels;
}

/// Proportional to the slope of the sRGB curve.
float curve_slope(float linear) { return std::pow(linear + dark_offset, 1 / 2.4F - 1); }

std::vector<Vec3> vectors_of(const std::vector<Direction>& directions, const std::vector<Shot>& all,
                             std::span<const std::uint32_t> shots, int Shot::* index) {
  std::vector<Vec3> vectors;
  for (const std::uint32_t shot : shots)
    vectors.push_back(unit_vector(directions[all[shot].*index]));
  return vectors;
}

}  // namespace

std::vector<Vec3> shot_lights(const CaptureInfo& capture, std::span<const std::uint32_t> shots) {
  return vectors_of(capture.lights, capture.shots, shots, &Shot::light);
}

std::vector<Vec3> shot_views(const CaptureInfo& capture, std::span<const std::uint32_t> shots) {
  return vectors_of(capture.views, capture.shots, shots, &Shot::view);
}

TexelSample::TexelSample(const SampleStore& store, int cluster_count, const Progress& progress)
    : shots(choose(store.info().shots.size(), max_shots, 0)), shot_means(shots.size()) {
  Matrix texels = read_texels(store, shots, progress);

  // Cluster the texels by their sRGB-encoded values.
  feature_axes = principal_directions(texels, feature_count);
  features = product(texels.view(), feature_axes.view().transposed());
  clusters = multilevel_kmeans(features.view(), cluster_count);

  // Lobes are searched on linear intensities, without colour.
  decode_srgb(texels.values());
  targets = Matrix(texels.rows(), shots.size());
  for (std::size_t t = 0; t < texels.rows(); ++t) {
    for (std::size_t s = 0; s < shots.size(); ++s) {
      targets(t, s) = (texels(t, 3 * s) + texels(t, 3 * s + 1) + texels(t, 3 * s + 2)) / 3;
    }
    add_scaled(shot_means, targets.row(t), 1.0F / texels.rows());
  }

  // Weigh each shot by the curve's slope at its mean.
  std::vector<float> weights(shots.size());
  std::ranges::transform(shot_means, weights.begin(), curve_slope);
  for (std::size_t t = 0; t < texels.rows(); ++t) {
    // The curve is steeper for a dark texel too.
    const float mean =
        std::accumulate(targets.row(t).begin(), targets.row(t).end(), 0.0F) / shots.size();
    multiply_values(targets.row(t), weights);
    scale_values(targets.row(t), curve_slope(mean));
  }
  space = std::make_unique<LobeSpace>(shot_lights(store.info(), shots),
                                      shot_views(store.info(), shots), std::move(weights));
}

}  // namespace trama
