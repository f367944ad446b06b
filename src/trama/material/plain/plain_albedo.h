#pragma once

#include <array>

namespace trama {

/// How much light each lobe of the plain material reflects. Row r is for a roughness of
/// r / (size - 1), and column c for a view whose cosine is the square of c / (size - 1).
struct PlainAlbedos {
  static constexpr int size = 32;
  using Table = std::array<float, std::size_t{size} * size>;

  /// The gloss reflects f0 * facing + f90 * grazing.
  Table facing;
  Table grazing;
  Table sheen;
};

/// Integrated on first use, in about a millisecond.
const PlainAlbedos& plain_albedos();

}  // namespace trama
