// A single-precision matrix product (GEMM) after Goto and van de Geijn (2008): a panel of b is
// packed to fit the cache, and a block of the result is summed in registers. Unlike a BLAS, it
// forms each sum in an order that does not depend on the threads.
#include "trama/core/matrix.h"

#include "trama/core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/core/matrix.cpp"
#include <hwy/foreach_target.h>

#include "trama/core/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

// A block of the result stays in registers: 24 of AVX-512's 32, or 12 of 16 elsewhere.
constexpr std::size_t block_rows = 6;
constexpr std::size_t block_vectors = lane_count >= 16 ? 4 : 2;
constexpr std::size_t block_columns = block_vectors * lane_count;
/// This many rows of b are packed together. They take at most 24 kB of the first-level cache.
constexpr std::size_t panel_depth = 96;

using Block = std::array<float, block_rows * block_columns>;

/// Adds a (up to block_rows of it) times a panel to `c`, or stores it there.
template <std::size_t vectors>
HWY_INLINE void multiply_block(MatrixView a, const float* panel, float* c, std::size_t c_stride,
                               bool add) {
  std::array<const float*, block_rows> rows{};
  Float sums[block_rows][vectors];
  HWY_UNROLL(6)
  for (std::size_t i = 0; i < block_rows; ++i) {
    rows[i] = &a(std::min(i, a.rows - 1), 0);
    HWY_UNROLL(4)
    for (std::size_t v = 0; v < vectors; ++v) {
      if (add) sums[i][v] = load(c + i * c_stride + v * lane_count);
    }
  }
  for (std::size_t k = 0, at = 0; k < a.columns; ++k, at += a.column_stride) {
    Float b[vectors];
    HWY_UNROLL(4)
    for (std::size_t v = 0; v < vectors; ++v)
      b[v] = load(panel + k * block_columns + v * lane_count);
    HWY_UNROLL(6)
    for (std::size_t i = 0; i < block_rows; ++i) {
      const Float factor = rows[i][at];
      HWY_UNROLL(4)
      for (std::size_t v = 0; v < vectors; ++v) sums[i][v] = mul_add(factor, b[v], sums[i][v]);
    }
  }
  HWY_UNROLL(6)
  for (std::size_t i = 0; i < block_rows; ++i) {
    HWY_UNROLL(4)
    for (std::size_t v = 0; v < vectors; ++v) store(sums[i][v], c + i * c_stride + v * lane_count);
  }
}

template <std::size_t vectors>
void multiply_panel(MatrixView a, const float* panel, MatrixRef c, bool add) {
  for (std::size_t i = 0; i < a.rows; i += block_rows) {
    const MatrixView strip = a.some_rows(i, std::min(block_rows, a.rows - i));
    const bool whole = strip.rows == block_rows && c.columns == vectors * lane_count;
    Block edge;
    if (!whole && add) {
      edge.fill(0);
      for (std::size_t r = 0; r < strip.rows; ++r) {
        std::copy_n(&c(i + r, 0), c.columns, &edge[r * block_columns]);
      }
    }
    multiply_block<vectors>(strip, panel, whole ? &c(i, 0) : edge.data(),
                            whole ? c.row_stride : block_columns, add);
    for (std::size_t r = 0; !whole && r < strip.rows; ++r) {
      std::copy_n(&edge[r * block_columns], c.columns, &c(i + r, 0));
    }
  }
}

void pack_panel(MatrixView b, float* panel) {
  if (b.columns == block_columns && b.column_stride == 1) {
    for (std::size_t k = 0; k < b.rows; ++k) {
      for (std::size_t j = 0; j < block_columns; j += lane_count) {
        store(load(&b(k, j)), panel + k * block_columns + j);
      }
    }
    return;
  }
  std::fill_n(panel, b.rows * block_columns, 0.0F);
  for (std::size_t k = 0; k < b.rows; ++k) {
    for (std::size_t j = 0; j < b.columns; ++j) panel[k * block_columns + j] = b(k, j);
  }
}

void multiply_matrices(MatrixView a, MatrixView b, MatrixRef c, bool add) {
  alignas(64) std::array<float, panel_depth * block_columns> panel;
  for (std::size_t i = 0; b.rows == 0 && !add && i < c.rows; ++i)
    std::fill_n(&c(i, 0), c.columns, 0.0F);
  for (std::size_t k = 0; k < b.rows; k += panel_depth) {
    const std::size_t depth = std::min(panel_depth, b.rows - k);
    for (std::size_t j = 0; j < b.columns; j += block_columns) {
      const std::size_t width = std::min(block_columns, b.columns - j);
      pack_panel(b.some_rows(k, depth).some_columns(j, width), panel.data());
      const auto kernel = width > block_columns / 2 ? multiply_panel<block_vectors>
                                                    : multiply_panel<block_vectors / 2>;
      kernel(a.some_columns(k, depth), panel.data(), c.some_columns(j, width), add || k > 0);
    }
  }
}

float dot_values(std::span<const float> a, std::span<const float> b) {
  Float even;
  Float odd;
  std::size_t i = 0;
  for (; i + 2 * lane_count <= a.size(); i += 2 * lane_count) {
    even = mul_add(load(&a[i]), load(&b[i]), even);
    odd = mul_add(load(&a[i + lane_count]), load(&b[i + lane_count]), odd);
  }
  float sum = sum_lanes(even + odd);
  for (; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

void add_scaled_values(std::span<float> to, std::span<const float> from, float factor) {
  std::size_t i = 0;
  for (; i + lane_count <= to.size(); i += lane_count) {
    store(mul_add(load(&from[i]), factor, load(&to[i])), &to[i]);
  }
  for (; i < to.size(); ++i) to[i] += factor * from[i];
}

void scale_kernel(std::span<float> to, float factor) {
  std::size_t i = 0;
  for (; i + lane_count <= to.size(); i += lane_count) store(load(&to[i]) * factor, &to[i]);
  for (; i < to.size(); ++i) to[i] *= factor;
}

void multiply_kernel(std::span<float> to, std::span<const float> factors) {
  std::size_t i = 0;
  for (; i + lane_count <= to.size(); i += lane_count)
    store(load(&to[i]) * load(&factors[i]), &to[i]);
  for (; i < to.size(); ++i) to[i] *= factors[i];
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(multiply_matrices);
HWY_EXPORT(dot_values);
HWY_EXPORT(scale_kernel);
HWY_EXPORT(multiply_kernel);
HWY_EXPORT(add_scaled_values);

void multiply(MatrixView a, MatrixView b, MatrixRef c) {
  HWY_DYNAMIC_DISPATCH(multiply_matrices)(a, b, c, false);
}

void multiply_add(MatrixView a, MatrixView b, MatrixRef c) {
  HWY_DYNAMIC_DISPATCH(multiply_matrices)(a, b, c, true);
}

Matrix product(MatrixView a, MatrixView b) {
  Matrix c(a.rows, b.columns);
  // Each task packs its panels of b anew. Longer runs repeat less of that, and shorter ones share
  // the work more evenly. All are whole numbers of blocks.
  constexpr std::size_t columns_per_task = 512;
  const std::size_t rows_per_task = a.rows > 400 ? 192 : 48;
  if (b.columns >= 4 * a.rows) {
    parallel_runs(b.columns, columns_per_task, [&](std::size_t begin, std::size_t end) {
      multiply(a, b.some_columns(begin, end - begin), c.ref().some_columns(begin, end - begin));
    });
  } else {
    parallel_runs(a.rows, rows_per_task, [&](std::size_t begin, std::size_t end) {
      multiply(a.some_rows(begin, end - begin), b, c.ref().some_rows(begin, end - begin));
    });
  }
  return c;
}

float dot(std::span<const float> a, std::span<const float> b) {
  return HWY_DYNAMIC_DISPATCH(dot_values)(a, b);
}

void add_scaled(std::span<float> to, std::span<const float> from, float factor) {
  HWY_DYNAMIC_DISPATCH(add_scaled_values)(to, from, factor);
}

void scale_values(std::span<float> to, float factor) {
  HWY_DYNAMIC_DISPATCH(scale_kernel)(to, factor);
}

void multiply_values(std::span<float> to, std::span<const float> factors) {
  HWY_DYNAMIC_DISPATCH(multiply_kernel)(to, factors);
}

void orthonormalize_rows(Matrix& matrix) {
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    const std::span<float> row = matrix.row(i);
    // Gram-Schmidt loses digits when most of a row cancels. A second sweep restores them, and if
    // that cancels most of it again, only rounding was left.
    float before = dot(row, row);
    float scale = 0;
    for (int sweep = 0; sweep < 3 && scale == 0 && before > 1e-30F; ++sweep) {
      for (std::size_t j = 0; j < i; ++j) add_scaled(row, matrix.row(j), -dot(row, matrix.row(j)));
      const float after = dot(row, row);
      if (after > before / 4) scale = 1 / std::sqrt(after);
      before = after;
    }
    scale_values(row, scale);
  }
}

}  // namespace trama
#endif
