#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "trama/core/matrix.h"
#include "trama/core/vector.h"
#include "trama/material/levels.h"

namespace trama {

inline constexpr int max_components = 256;
inline constexpr int max_clusters = 32;

/// One colour channel as a sum of products: value(texel, pair) = sum over the components k of
/// coefficient(k, texel) * basis(k, pair).
struct ChannelFactors {
  /// A row for each component, with the direction pairs of one cluster of texels after another.
  Matrix bases;
  /// For each level of detail, a row for each component, with the level's texels.
  std::vector<Matrix> coefficients;
  /// Each component's place, by energy, among those of all three channels.
  std::vector<std::uint16_t> ranks;

  std::size_t count() const { return ranks.size(); }
};

/// The sizes of a factorisation.
struct FactorShape {
  Levels levels;
  /// Pair number `view * lights + light`.
  int lights = 0;
  int views = 0;
  int clusters = 1;

  std::size_t pairs() const { return static_cast<std::size_t>(lights) * views; }
};

/// The most components that factors of this shape may have. Beyond max_components, it bounds
/// their memory, and keeps offsets into the bases within 32 bits.
inline int component_limit(const FactorShape& shape) {
  const std::size_t values =
      std::max<std::size_t>(shape.levels.total_texels(), 16 * shape.pairs() * shape.clusters);
  return static_cast<int>(std::min<std::size_t>(max_components, 1'000'000'000 / values));
}

/// The PCA of sRGB-encoded values: all of a pyramid material, or the residual of a mixture.
struct Factors {
  FactorShape shape;
  /// The colours of luma and of the two chroma channels. They are orthonormal.
  std::array<Vec3, 3> axes;
  std::array<ChannelFactors, 3> channels;
};

}  // namespace trama
