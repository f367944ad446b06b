// Codes one band of the Laplacian pyramid (Burt and Adelson 1983) of PCA coefficients, with a PCA
// of its own as in Ma et al. (2005).
//
// Each 2 x 2 block of the finer level goes through a Haar transform. The coarser level predicts the
// block's mean and its two gradients. What is left is rotated into the band's principal components,
// and quantised with a dead zone. add_band() undoes these steps.

#include "trama/material/factors/band.h"

#include "trama/core/parallel.h"

namespace trama {
namespace {

/// A rotation's entries are stored in 127ths.
constexpr float rotation_scale = 127;
/// Keeps a quantised value within 16 bits.
constexpr float max_code = 32000;

/// The sizes of a level and of the next, whose texels are the blocks.
struct BlockGrid {
  int fine_width;
  int fine_height;
  int width;
  int height;

  BlockGrid(const Levels& levels, int level)
      : fine_width(levels.width(level)),
        fine_height(levels.height(level)),
        width(levels.width(level + 1)),
        height(levels.height(level + 1)) {}

  std::size_t blocks() const { return static_cast<std::size_t>(width) * height; }
  /// Rows of blocks that are worth one task.
  std::size_t rows_per_task() const { return 127 / width + 1; }
};

/// Calls `use(x, mean, across, down)` with what the coarse level predicts for a row of blocks.
template <typename Use>
void predict_row(const BlockGrid& grid, const float* coarse, int y, float gain, const Use& use) {
  const float* row = coarse + static_cast<std::size_t>(y) * grid.width;
  const float* above = y > 0 ? row - grid.width : row;
  const float* below = y + 1 < grid.height ? row + grid.width : row;
  for (int x = 0; x < grid.width; ++x) {
    const float rise = row[std::min(x + 1, grid.width - 1)] - row[std::max(x - 1, 0)];
    use(x, 2 * row[x], gain * rise, gain * (below[x] - above[x]));
  }
}

/// The mean, across, down and diagonal parts of a block. Texels past the edge repeat the last.
std::array<float, 4> haar(const BlockGrid& grid, const float* fine, int x, int y) {
  const float* top = fine + static_cast<std::size_t>(2 * y) * grid.fine_width;
  const float* bottom = 2 * y + 1 < grid.fine_height ? top + grid.fine_width : top;
  const int right = std::min(2 * x + 1, grid.fine_width - 1);
  const float a = top[2 * x];
  const float b = top[right];
  const float c = bottom[2 * x];
  const float d = bottom[right];
  return {(a + b + c + d) / 2, (b - a + d - c) / 2, (c - a + d - b) / 2, (a - b - c + d) / 2};
}

/// The band for some rows of blocks: [component][part][block].
Matrix differences(const BlockGrid& grid, MatrixView fine, MatrixView coarse,
                   std::span<const std::uint8_t> gains, int first_row, int end_row) {
  const std::size_t blocks = static_cast<std::size_t>(end_row - first_row) * grid.width;
  Matrix band(fine.rows, 4 * blocks);
  for (std::size_t k = 0; k < fine.rows; ++k) {
    for (int y = first_row; y < end_row; ++y) {
      float* const to = &band(k, (y - first_row) * grid.width);
      predict_row(grid, &coarse(k, 0), y, gains[k] / 256.0F,
                  [&](int x, float mean, float across, float down) {
                    const std::array<float, 4> parts = haar(grid, &fine(k, 0), x, y);
                    to[x] = parts[0] - mean;
                    to[blocks + x] = parts[1] - across;
                    to[2 * blocks + x] = parts[2] - down;
                    to[3 * blocks + x] = parts[3];
                  });
    }
  }
  return band;
}

/// The stored rows, made orthonormal again. So their rounding costs next to nothing.
Matrix decode_rotation(const Plane& stored, std::size_t components) {
  Matrix rotation(stored.size() / components, components);
  std::ranges::copy(stored, rotation.values().begin());
  orthonormalize_rows(rotation);
  return rotation;
}

/// Rounds a little towards zero, which saves more in bytes than it costs in error.
std::int16_t round_with_dead_zone(float steps) {
  // Rounding to the nearest would add 0.5.
  constexpr float rounding_offset = 0.41F;
  return static_cast<std::int16_t>(steps + std::copysign(rounding_offset, steps));
}

}  // namespace

BandAnalysis::BandAnalysis(const Levels& levels, int level, MatrixView fine, MatrixView coarse)
    : levels_(levels), level_(level), fine_(fine), coarse_(coarse), gains_(fine.rows) {
  const BlockGrid grid(levels, level);
  parallel_for(fine.rows, [&](std::size_t k) {
    double agreement = 0;
    double energy = 1e-30;
    for (int y = 0; y < grid.height; ++y) {
      predict_row(grid, &coarse(k, 0), y, 1, [&](int x, float /*mean*/, float across, float down) {
        const std::array<float, 4> parts = haar(grid, &fine(k, 0), x, y);
        agreement += parts[1] * across + parts[2] * down;
        energy += across * across + down * down;
      });
    }
    // The gain is fitted by least squares. A linear ramp has 0.25, and this allows twice that.
    constexpr double max_gain = 0.5;
    gains_[k] =
        static_cast<std::uint8_t>(std::lround(std::clamp(agreement / energy, 0.0, max_gain) * 256));
  });
}

Matrix BandAnalysis::covariance() const {
  const BlockGrid grid(levels_, level_);
  const std::size_t count = fine_.rows;
  // In a band this small, the rotation would cost more bytes than it saves.
  if (grid.blocks() < 2 * count || count < 2) return {};
  const std::size_t run = std::max<std::size_t>(grid.rows_per_task(), grid.height / 32);
  std::vector<Matrix> sums((grid.height + run - 1) / run, Matrix(count, count));
  parallel_runs(grid.height, run, [&](std::size_t begin, std::size_t end) {
    const Matrix band = differences(grid, fine_, coarse_, gains_, begin, end);
    multiply(band.view(), band.view().transposed(), sums[begin / run].ref());
  });
  Matrix total(count, count);
  for (const Matrix& sum : sums) add_scaled(total.values(), sum.values(), 0.25F / grid.blocks());
  return total;
}

void BandAnalysis::set_rotation(Matrix rotation, std::vector<float> variances) {
  rotation_ = std::move(rotation);
  variances_ = std::move(variances);
}

Band BandAnalysis::quantize(const Matrix& decoded_coarse, float step) const {
  const BlockGrid grid(levels_, level_);
  Band band{gains_};

  // Drop the band's components that are small beside the step, and quantise the rotation.
  std::size_t count = fine_.rows;
  Matrix rotation;
  if (!variances_.empty()) {
    while (count > 1 && variances_[count - 1] < square(0.5F * min_useful_steps * step)) --count;
    for (const float entry : rotation_.values().first(count * rotation_.columns())) {
      band.rotation.push_back(static_cast<std::int16_t>(std::lround(entry * rotation_scale)));
    }
    rotation = decode_rotation(band.rotation, fine_.rows);
  }

  // Subtract the prediction, and rotate.
  Matrix exact(4 * count, grid.blocks());
  parallel_runs(grid.height, grid.rows_per_task(), [&](std::size_t begin, std::size_t end) {
    Matrix strip = differences(grid, fine_, decoded_coarse.view(), gains_, begin, end);
    const std::size_t blocks = strip.columns() / 4;
    for (std::size_t part = 0; part < 4; ++part) {
      const MatrixView from = strip.view().some_columns(part * blocks, blocks);
      const MatrixRef to =
          exact.ref().some_rows(part * count, count).some_columns(begin * grid.width, blocks);
      if (!band.rotation.empty()) multiply(rotation.view(), from, to);
      for (std::size_t k = 0; band.rotation.empty() && k < count; ++k)
        std::copy_n(&from(k, 0), blocks, &to(k, 0));
    }
  });

  // Quantise, with a larger step for a component that would overflow.
  band.steps.assign(count, step);
  band.values.resize(exact.values().size());
  parallel_for(count, [&](std::size_t k) {
    float largest = 0;
    for (std::size_t row = k; row < exact.rows(); row += count) {
      for (const float value : exact.row(row)) largest = std::max(largest, std::abs(value));
    }
    band.steps[k] = std::max(step, largest / max_code);
    const float scale = 1 / band.steps[k];
    for (std::size_t row = k; row < exact.rows(); row += count) {
      std::ranges::transform(exact.row(row), &band.values[row * grid.blocks()],
                             [scale](float value) { return round_with_dead_zone(value * scale); });
    }
  });
  return band;
}

Matrix add_band(const Levels& levels, int level, const Matrix& coarse, const Band& band) {
  const BlockGrid grid(levels, level);
  const std::size_t count = band.steps.size();
  const Matrix rotation =
      band.rotation.empty() ? Matrix() : decode_rotation(band.rotation, coarse.rows());
  Matrix fine(coarse.rows(), levels.texel_count(level));
  parallel_runs(grid.height, grid.rows_per_task(), [&](std::size_t begin, std::size_t end) {
    const std::size_t blocks = (end - begin) * grid.width;

    // Dequantise, and rotate back to the channel's components.
    Matrix strip(count, 4 * blocks);
    for (std::size_t row = 0; row < 4 * count; ++row) {
      const std::int16_t* const from = &band.values[row * grid.blocks() + begin * grid.width];
      float* const to = &strip(row % count, row / count * blocks);
      const float step = band.steps[row % count];
      for (std::size_t i = 0; i < blocks; ++i) to[i] = from[i] * step;
    }
    if (!band.rotation.empty()) {
      Matrix turned(coarse.rows(), 4 * blocks);
      multiply(rotation.view().transposed(), strip.view(), turned.ref());
      strip = std::move(turned);
    }

    // Add the prediction, and invert the Haar transform.
    for (std::size_t k = 0; k < coarse.rows(); ++k) {
      for (int y = static_cast<int>(begin); y < static_cast<int>(end); ++y) {
        const float* const from = &strip(k, (y - begin) * grid.width);
        float* const top = &fine(k, static_cast<std::size_t>(2 * y) * grid.fine_width);
        float* const bottom = 2 * y + 1 < grid.fine_height ? top + grid.fine_width : top;
        predict_row(grid, coarse.row(k).data(), y, band.gains[k] / 256.0F,
                    [&](int x, float mean, float across, float down) {
                      mean += from[x];
                      across += from[blocks + x];
                      down += from[2 * blocks + x];
                      const float diagonal = from[3 * blocks + x];
                      // Past an edge, later stores replace earlier ones.
                      const int right = std::min(2 * x + 1, grid.fine_width - 1);
                      bottom[right] = (mean + across + down + diagonal) / 2;
                      bottom[2 * x] = (mean - across + down - diagonal) / 2;
                      top[right] = (mean + across - down - diagonal) / 2;
                      top[2 * x] = (mean - across - down + diagonal) / 2;
                    });
      }
    }
  });
  return fine;
}

void write_band(ByteWriter& to, const Levels& levels, int level, const Band& band) {
  to.write_count(band.rotation.size() / band.gains.size());
  to.write_array(band.gains);
  to.write_array(band.steps);
  write_stacked(to, band.rotation, static_cast<int>(band.gains.size()), 1);
  write_stacked(to, band.values, levels.width(level + 1), levels.height(level + 1));
}

Band read_band(ByteReader& from, const Levels& levels, int level, int components) {
  const int rotated = from.read_count("a band's number of components", 0, components);
  Band band{from.read_array<std::uint8_t>(components)};
  band.steps.resize(rotated > 0 ? rotated : components);
  for (float& step : band.steps) step = from.read_float("a quantisation step", 0, 1e6F);
  band.rotation = read_stacked(from, rotated, components, 1);
  band.values =
      read_stacked(from, 4 * band.steps.size(), levels.width(level + 1), levels.height(level + 1));
  return band;
}

}  // namespace trama
