#pragma once

#include <cstdint>

#include "trama/core/vector.h"

namespace trama {

/// A point of the unit cube, in units of 2^-32.
struct SequencePoint {
  std::uint32_t x = 0;
  std::uint32_t y = 0;
  std::uint32_t z = 0;
  /// Mixed into a pixel's seed, so that each stream is scrambled in its own way.
  std::uint32_t salt = 0;

  /// In [0, 1).
  Vec3 unit() const { return Vec3{1.0F * (x >> 8), 1.0F * (y >> 8), 1.0F * (z >> 8)} * 0x1p-24F; }
};

/// Point `index` of an Owen-scrambled Sobol sequence (Burley 2020). Point 0 is the cube's centre,
/// the first 2^k points are stratified, and different streams are unrelated.
SequencePoint sequence_point(std::uint32_t index, std::uint32_t stream);

}  // namespace trama
