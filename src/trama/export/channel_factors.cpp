// A randomised truncated SVD by subspace iteration (Halko, Martinsson and Tropp 2011). It streams
// over the shots, so the capture need not fit in memory.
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

/// Extra components, with which the last of those that are kept come out nearly optimal.
constexpr std::size_t oversampling = 16;
/// Added to a shot's brightness, so that a black shot does not get an endless weight. The sRGB
/// curve too stops growing steeper near this level.
constexpr float black_level = 0.005F;
constexpr std::uint64_t max_working_bytes = 8'000'000'000;

MatrixView channel_of(const ShotBatch& batch, std::size_t channel) {
  const std::size_t texels = batch.rgb.size() / batch.count / 3;
  return {&batch.rgb[channel * texels], batch.count, texels, 3 * texels};
}

/// A shot's weight. It is roughly in proportion to the slope of the sRGB curve at its brightness.
float weight_of(MatrixView shots, std::size_t shot) {
  const std::span<const float> values(&shots(shot, 0), shots.columns);
  return 1 / std::sqrt(std::sqrt(dot(values, values) / values.size()) + black_level);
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
      Matrix coefficients = is_start ? Matrix(batch.count, rank) : product(shots, bases[c].view());
      for (std::size_t s = 0; s < batch.count; ++s) {
        const float weight = weight_of(shots, s);
        for (float& coefficient : coefficients.row(s))
          coefficient = weight * (is_start ? random() * 0x1p-31F - 1 : weight * coefficient);
      }
      parallel_runs(texels, 512, [&](std::size_t begin, std::size_t end) {
        multiply_add(coefficients.view().transposed(), shots.some_columns(begin, end - begin),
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
DfmfChannel truncated(const Matrix& coefficients, const std::vector<float>& weights,
                      const Matrix& basis, std::size_t components) {
  Matrix weighted = coefficients;
  for (std::size_t s = 0; s < weighted.rows(); ++s) {
    for (float& coefficient : weighted.row(s)) coefficient *= weights[s];
  }
  const Eigenvectors axes = eigenvectors(product(weighted.view().transposed(), weighted.view()));
  const MatrixView turn = axes.vectors.view().some_rows(0, components).transposed();
  DfmfChannel factors{product(coefficients.view(), turn), product(basis.view(), turn),
                      std::vector<float>(components)};
  for (std::size_t s = 0; s < coefficients.rows(); ++s) {
    for (std::size_t k = 0; k < components; ++k)
      factors.singular_values[k] += square(factors.by_shot(s, k));
  }
  for (float& value : factors.singular_values) value = std::sqrt(value);
  for (std::size_t s = 0; s < coefficients.rows(); ++s) {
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
  const std::size_t rank = std::min(components + oversampling, full_rank);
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
  // The first iteration need only come near, so it reads a sample of several shots for each
  // component. The second reads every shot.
  std::vector<std::size_t> some(std::min(info.shots.size(), 8 * rank + 256));
  for (std::size_t i = 0; i < some.size(); ++i) some[i] = i * info.shots.size() / some.size();
  refine_bases(SubsetCapture(capture, std::move(some)), rank, bases, progress.part(0, 0.1));
  refine_bases(capture, rank, bases, progress.part(0.1, 0.65));

  std::array<Matrix, 3> coefficients;
  coefficients.fill(Matrix(info.shots.size(), rank));
  std::array<std::vector<float>, 3> weights;
  const auto project_batch = [&](const ShotBatch& batch) {
    for (std::size_t c = 0; c < 3; ++c) {
      const MatrixView shots = channel_of(batch, c);
      std::ranges::copy(product(shots, bases[c].view()).values(),
                        coefficients[c].row(batch.first).data());
      for (std::size_t s = 0; s < batch.count; ++s) weights[c].push_back(weight_of(shots, s));
    }
  };
  for_each_batch(capture, project_batch, progress.part(0.65, 1));

  std::array<DfmfChannel, 3> factors;
  for (std::size_t c = 0; c < 3; ++c) {
    factors[c] = truncated(coefficients[c], weights[c], bases[c], components);
    bases[c] = {};
  }
  return factors;
}

}  // namespace trama
