// The first three dimensions of Sobol's sequence, shuffled and Owen-scrambled by hashing, after
// Burley, "Practical Hash-based Owen Scrambling" (2020).
#include "trama/render/sampling/sequence.h"

#include <array>

#include "trama/core/random.h"

namespace trama {
namespace {

constexpr std::uint32_t half = 0x80000000U;

std::uint32_t reverse_bits(std::uint32_t x) {
  x = (x & 0x55555555U) << 1 | (x >> 1 & 0x55555555U);
  x = (x & 0x33333333U) << 2 | (x >> 2 & 0x33333333U);
  x = (x & 0x0F0F0F0FU) << 4 | (x >> 4 & 0x0F0F0F0FU);
  return __builtin_bswap32(x);
}

/// Flips each bit by a hash of the bits above it (Laine and Karras 2011).
std::uint32_t owen_scramble(std::uint32_t x, std::uint64_t seed) {
  x = reverse_bits(x) + static_cast<std::uint32_t>(scramble(seed));
  for (const std::uint32_t factor : {0x6C50B47CU, 0xB82F1E52U, 0xC7AFE638U, 0x8D22F6E6U}) {
    x ^= x * factor;
  }
  return reverse_bits(x);
}

std::array<std::uint32_t, 3> scrambled_sobol(std::uint32_t index, std::uint32_t stream) {
  const std::uint64_t seed = 4ULL * stream + 1;
  std::array<std::uint32_t, 3> point{};
  std::array<std::uint32_t, 3> column{half, half, half};
  std::uint32_t next_third = half | half >> 1;
  for (std::uint32_t bits = owen_scramble(index, seed); bits != 0; bits >>= 1) {
    if ((bits & 1) != 0) {
      for (int axis = 0; axis < 3; ++axis) point[axis] ^= column[axis];
    }
    const std::uint32_t third = column[2];
    column = {column[0] >> 1, column[1] ^ column[1] >> 1, next_third};
    next_third ^= third ^ third >> 2;
  }
  for (int axis = 0; axis < 3; ++axis) point[axis] = owen_scramble(point[axis], seed + 1 + axis);
  return point;
}

}  // namespace

SequencePoint sequence_point(std::uint32_t index, std::uint32_t stream) {
  // Flipping the same bits in every point keeps them stratified.
  const auto first = scrambled_sobol(0, stream);
  const auto point = scrambled_sobol(index, stream);
  return {point[0] ^ first[0] ^ half, point[1] ^ first[1] ^ half, point[2] ^ first[2] ^ half,
          static_cast<std::uint32_t>(scramble(stream + 1) >> 32)};
}

}  // namespace trama
