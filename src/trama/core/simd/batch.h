#pragma once

#include <array>
#include <cstddef>

#include "trama/core/vector.h"

namespace trama {

/// Points that are shaded together: a multiple of every SIMD width.
inline constexpr std::size_t batch_size = 64;

/// One number for each point of a batch. Write `{}` after a variable to start it at zero.
template <typename T>
struct alignas(64) Batch : std::array<T, batch_size> {};

using FloatBatch = Batch<float>;

/// One vector or colour for each point of a batch.
struct Vec3Batch {
  FloatBatch x;
  FloatBatch y;
  FloatBatch z;

  Vec3 get(std::size_t i) const { return {x[i], y[i], z[i]}; }
  void set(std::size_t i, Vec3 value) {
    x[i] = value.x;
    y[i] = value.y;
    z[i] = value.z;
  }
  void fill(Vec3 value) {
    x.fill(value.x);
    y.fill(value.y);
    z.fill(value.z);
  }
};

using RgbBatch = Vec3Batch;

}  // namespace trama
