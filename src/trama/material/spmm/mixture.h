#pragma once

#include "trama/core/bytes.h"
#include "trama/core/color.h"
#include "trama/material/levels.h"
#include "trama/material/lobes/lobe.h"

namespace trama {

inline constexpr int max_dictionary_lobes = 120;

struct DictionaryLobe {
  Lobe lobe;
  /// Which of a texel's two colours it takes.
  bool glossy = false;
  /// The weight that the largest code stands for.
  float scale = 1;
};

/// The bytes of a texel's record. A colour or weight with the code c stands for (c / 252)^2, of 1
/// or of its lobe's scale. Only every fourth code occurs in the finest level.
namespace record {
inline constexpr std::size_t diffuse_color = 0;
inline constexpr std::size_t cluster = 3;
inline constexpr std::size_t gloss_color = 4;
/// Which basis its residual uses.
inline constexpr std::size_t basis = 7;
/// One for each lobe of the dictionary, and 0 for those that the texel does not have.
inline constexpr std::size_t weights = 8;

inline constexpr int full_code = 252;
constexpr float value_of(int code) { return square(static_cast<float>(code) / full_code); }
/// The nearest code of the finest level, for a value in 0...1.
inline std::uint8_t stored_code(float value) {
  return static_cast<std::uint8_t>(4 * std::lrint(std::sqrt(saturate(value)) * (full_code / 4.0F)));
}
inline Rgb color_of(ByteView texel, bool glossy) {
  const ByteView codes = texel.subspan(glossy ? gloss_color : diffuse_color);
  return {value_of(codes[0]), value_of(codes[1]), value_of(codes[2])};
}
}  // namespace record

/// The parametric part of a mixture material. A texel's value is
///
///     diffuse colour * sum of weight * diffuse lobe + gloss colour * sum of weight * glossy lobe
///
/// Files list each texel's few lobes. In memory, every texel has a place for every lobe of the
/// small dictionary, so that SIMD lanes run the same model with the same parameters.
struct Mixture {
  Mixture() = default;
  /// With all records zero.
  Mixture(const Levels& sizes, std::vector<DictionaryLobe> dictionary);

  std::span<std::uint8_t> texel(std::size_t index) {
    return {&records[index * record_bytes], record_bytes};
  }
  ByteView texel(std::size_t index) const { return {&records[index * record_bytes], record_bytes}; }
  int basis_count() const { return 1 + *std::ranges::max_element(basis_of_cluster); }

  Levels levels;
  std::vector<DictionaryLobe> lobes;
  /// For each cluster of texels, the basis of its residual.
  std::vector<std::uint8_t> basis_of_cluster{0};
  /// A multiple of 16.
  std::size_t record_bytes = 0;
  /// For each texel of each level.
  Bytes records;
};

/// Fills in each record's basis, and the coarser levels as averages of the finest.
void complete_levels(Mixture& mixture);

/// The payload of a LOBE chunk, which holds the finest level.
Bytes encode_mixture(const Mixture& mixture);
Mixture decode_mixture(ByteReader from, const Levels& levels);

}  // namespace trama
