#pragma once

#include <cstdint>

namespace trama {

/// Scrambles the bits of a number (the finaliser of SplitMix64).
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL;
  x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL;
  return x ^ (x >> 31);
}

/// A seeded generator. Unlike the standard distributions, it gives the same numbers everywhere.
class Random {
 public:
  explicit constexpr Random(std::uint64_t seed) : state_(scramble(seed + 1)) {}

  constexpr std::uint64_t bits() { return scramble(state_ += 0x9E3779B97F4A7C15ULL); }
  /// In [0, 1).
  constexpr float uniform() { return static_cast<float>(bits() >> 40) * 0x1p-24F; }
  constexpr float uniform(float low, float high) { return low + (high - low) * uniform(); }
  /// In [0, count).
  constexpr std::uint64_t below(std::uint64_t count) { return bits() % count; }

 private:
  std::uint64_t state_;
};

}  // namespace trama
