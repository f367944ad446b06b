#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "trama/core/buffer.h"

namespace trama {

/// Floats that something else owns, seen as a matrix.
template <typename T>
struct MatrixSpan {
  T* data = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t row_stride = columns;
  std::size_t column_stride = 1;

  T& operator()(std::size_t row, std::size_t column) const {
    return data[row * row_stride + column * column_stride];
  }
  MatrixSpan transposed() const { return {data, columns, rows, column_stride, row_stride}; }
  MatrixSpan some_rows(std::size_t first, std::size_t count) const {
    return {data + first * row_stride, count, columns, row_stride, column_stride};
  }
  MatrixSpan some_columns(std::size_t first, std::size_t count) const {
    return {data + first * column_stride, rows, count, row_stride, column_stride};
  }
  operator MatrixSpan<const T>() const { return {data, rows, columns, row_stride, column_stride}; }
};

using MatrixView = MatrixSpan<const float>;
using MatrixRef = MatrixSpan<float>;

/// A row-major matrix that starts at zero.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), values_(rows * columns) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  float& operator()(std::size_t i, std::size_t j) { return values_[i * columns_ + j]; }
  float operator()(std::size_t i, std::size_t j) const { return values_[i * columns_ + j]; }
  std::span<float> row(std::size_t i) { return values().subspan(i * columns_, columns_); }
  std::span<const float> row(std::size_t i) const {
    return values().subspan(i * columns_, columns_);
  }
  std::span<float> values() { return values_; }
  std::span<const float> values() const { return values_; }
  MatrixRef ref() { return {values_.data(), rows_, columns_}; }
  MatrixView view() const { return {values_.data(), rows_, columns_}; }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<float, AlignedAllocator<float>> values_;
};

/// c = a b, on the calling thread. The columns of c must be adjacent. It is fastest when those of
/// b are too, and there are 64 or more. Each element's sum is formed in one fixed order.
void multiply(MatrixView a, MatrixView b, MatrixRef c);
/// c += a b.
void multiply_add(MatrixView a, MatrixView b, MatrixRef c);
/// a b, on all threads, with the same result for any number of them.
Matrix product(MatrixView a, MatrixView b);

float dot(std::span<const float> a, std::span<const float> b);
/// to += factor * from.
void add_scaled(std::span<float> to, std::span<const float> from, float factor);
/// to *= factor, and to *= factors.
void scale_values(std::span<float> to, float factor);
void multiply_values(std::span<float> to, std::span<const float> factors);

/// Makes the rows orthonormal, each against those before it. A row that depends on those becomes
/// zero.
void orthonormalize_rows(Matrix& matrix);

}  // namespace trama
