#include "trama/export/channel_factors.h"

#include <fmt/core.h>

#include <random>

#include "trama/capture/shot_batches.h"
#include "trama/capture/subset_capture.h"
#include "trama/core/bytes.h"
#include "trama/core/error.h"
#include "trama/core/parallel.h"
#include "trama/fit/numerics/eigenvectors.h"

namespace trama {
namespace {

/// Spare components make the last of those that are kept come out nearly optimal.
constexpr std::size_t spare_components = 16;
constexpr std::uint64_t max_working_bytes = 8'000'000'000;

MatrixView channel_of(const ShotBatch& batch, std::size_t channel) {
  const std::size_t texels = batch.rgb.size() / batch.count / 3;
  return {&batch.rgb[channel * texels], batch.count, texels, 3 * texels};
}

/// About the slope of the sRGB curve at the shot's brightness, up to a factor.
float weight_of(MatrixView shots, std::size_t shot) {
  const std::span<const float> values(&shots(shot, 0), shots.columns);
  return 1 / std::sqrt(std::sqrt(dot(values, values) / values.size()) + 0.005F);
}

Matrix transposed(const Matrix& matrix) {
  Matrix result(matrix.columns(), matrix.rows());
  for (std::size_t j = 0; j < matrix.columns(); ++j) {
    for (std::size_t i = 0; i < matrix.rows(); ++i) result(j, i) = matrix(i, j);
  }
  return result;
}

/// One step of subspace iteration. `bases` has a row for each texel and orthonormal columns, or is
/// empty at first: then random sums of the shots start it.
void refine_bases(const Capture& capture, std::size_t rank, std::array<Matrix, 3>& bases,
                  const Progress& progress) {
  const std::size_t texels = capture.info().texel_count();
  std::array<Matrix, 3> sums{Matrix(rank, texels), Matrix(rank, texels), Matrix(rank, texels)};
  std::mt19937 random;
  const auto add_batch = [&](const ShotBatch& batch) {
    for (std::size_t c = 0; c < 3; ++c) {
      const MatrixView shots = channel_of(batch, c);
      const bool is_start = bases[c].rows() == 0;
      Matrix shares = is_start ? Matrix(batch.count, rank) : product(shots, bases[c].view());
      for (std::size_t s = 0; s < batch.count; ++s) {
        const float weight = weight_of(shots, s);
        for (float& share : shares.row(s))
          share = weight * (is_start ? random() * 0x1p-31F - 1 : weight * share);
      }
      parallel_runs(texels, 512, [&](std::size_t begin, std::size_t end) {
        multiply_add(shares.view().transposed(), shots.some_columns(begin, end - begin),
                     sums[c].ref().some_columns(begin, end - begin));
      });
    }
  };
  for_each_batch(capture, add_batch, progress);
  bases = {};
  parallel_for(3, [&](std::size_t c) {
    // Keeps the squares of very bright or very dark captures within the range of floats.
    for (std::size_t k = 0; k < rank; ++k) {
      float largest = 1e-30F;
      for (const float value : sums[c].row(k)) largest = std::max(largest, std::abs(value));
      for (float& value : sums[c].row(k)) value /= largest;
    }
    orthonormalize_rows(sums[c]);
    bases[c] = transposed(sums[c]);
    sums[c] = {};
  });
}

/// Turns the basis to the principal axes of the weighted shots, and keeps the first `components`.
DfmfChannel truncated(const Matrix& shares, const std::vector<float>& weights, const Matrix& basis,
                      std::size_t components) {
  Matrix weighted = shares;
  for (std::size_t s = 0; s < weighted.rows(); ++s) {
    for (float& share : weighted.row(s)) share *= weights[s];
  }
  const Eigenvectors axes = eigenvectors(product(weighted.view().transposed(), weighted.view()));
  const MatrixView turn = axes.vectors.view().some_rows(0, components).transposed();
  DfmfChannel factors{product(shares.view(), turn), product(basis.view(), turn),
                      std::vector<float>(components)};
  for (std::size_t s = 0; s < shares.rows(); ++s) {
    for (std::size_t k = 0; k < components; ++k)
      factors.singular_values[k] += square(factors.by_shot(s, k));
  }
  for (float& value : factors.singular_values) value = std::sqrt(value);
  for (std::size_t s = 0; s < shares.rows(); ++s) {
    for (std::size_t k = 0; k < components; ++k)
      factors.by_shot(s, k) /= std::max(factors.singular_values[k], 1e-20F);
  }
  for (std::size_t t = 0; t < basis.rows(); ++t) {
    for (std::size_t k = 0; k < components; ++k)
      factors.by_texel(t, k) *= factors.singular_values[k];
  }
  return factors;
}

}  // namespace

std::array<DfmfChannel, 3> factorize_channels(const Capture& capture, std::size_t components,
                                              const Progress& progress) {
  const CaptureInfo& info = capture.info();
  const std::size_t full_rank = std::min(info.shots.size(), info.texel_count());
  components = std::min(components, full_rank);
  const std::size_t rank = std::min(components + spare_components, full_rank);
  const std::uint64_t bytes = 6 * sizeof(float) * rank * (info.texel_count() + info.shots.size());
  if (bytes > max_working_bytes) {
    throw LimitError(
        info.path,
        fmt::format("{} components of {} x {} texels need {} of memory, and the limit is {}",
                    components, info.width, info.height, format_bytes(bytes),
                    format_bytes(max_working_bytes)),
        "Use fewer --components, or a --crop");
  }
  std::array<Matrix, 3> bases;
  // The start need only be near. The second step sees every shot.
  std::vector<std::size_t> some(std::min(info.shots.size(), 8 * rank + 256));
  for (std::size_t i = 0; i < some.size(); ++i) some[i] = i * info.shots.size() / some.size();
  refine_bases(SubsetCapture(capture, std::move(some)), rank, bases, progress.part(0, 0.1));
  refine_bases(capture, rank, bases, progress.part(0.1, 0.65));

  std::array<Matrix, 3> shares;
  shares.fill(Matrix(info.shots.size(), rank));
  std::array<std::vector<float>, 3> weights;
  const auto project_batch = [&](const ShotBatch& batch) {
    for (std::size_t c = 0; c < 3; ++c) {
      const MatrixView shots = channel_of(batch, c);
      std::ranges::copy(product(shots, bases[c].view()).values(),
                        shares[c].row(batch.first).data());
      for (std::size_t s = 0; s < batch.count; ++s) weights[c].push_back(weight_of(shots, s));
    }
  };
  for_each_batch(capture, project_batch, progress.part(0.65, 1));

  std::array<DfmfChannel, 3> factors;
  for (std::size_t c = 0; c < 3; ++c) {
    factors[c] = truncated(shares[c], weights[c], bases[c], components);
    bases[c] = {};
  }
  return factors;
}

}  // namespace trama
