#pragma once

#include <string>

#include "trama/capture/directions/direction_grid.h"
#include "trama/core/buffer.h"
#include "trama/material/factors/factors.h"

namespace trama {

/// A row has a "slot" for each component. Slots come in groups of this many: the 16-bit lanes of
/// the widest SIMD vector.
inline constexpr int slots_per_group = 32;

/// Rounds a number of slots up to a multiple of slots_per_group.
constexpr int whole_slot_groups(int slots) {
  return (slots + slots_per_group - 1) / slots_per_group * slots_per_group;
}

/// How components fill the slots of a row. In the first `mixed_slots`, every 8 slots are four of
/// luma and two of each chroma channel; the rest are luma. So one multiply-add of neighbouring
/// slots leaves each channel in lanes of its own, at any vector width.
struct SlotLayout {
  int mixed_slots = 0;
  int slots = 0;

  /// The shortest that holds this many components of each channel.
  static SlotLayout holding(std::array<int, 3> counts);
  /// The most components that each channel can have.
  std::array<int, 3> capacity() const {
    return {slots - mixed_slots / 2, mixed_slots / 4, mixed_slots / 4};
  }
  int slot_of(int channel, int component) const;
};

/// Factors as renderers read them: for each texel of each level a row of bytes, and for each pair
/// of directions a row of 16-bit numbers. Channel c of the sRGB-encoded value is
///
///     sum over the slots s of c, where ranks[s] < N, of (texel[s] + biases[s]) * pair[s]
///
/// and its colour is that times colors[c].
struct FactorTable {
  /// Each texel's row gets `extra_bytes` more, which the owner fills: one look-up finds both.
  FactorTable(const Factors& factors, const std::vector<Direction>& lights,
              const std::vector<Direction>& views, std::size_t extra_bytes);

  std::uint8_t* extra(std::size_t texel) {
    return reinterpret_cast<std::uint8_t*>(&texels[texel * row_bytes + layout.slots]);
  }
  int component_count() const { return counts[0] + counts[1] + counts[2]; }
  std::string describe_components() const;
  /// How many slots hold the first `components`: a multiple of 32.
  int slots_for(int components) const;

  FactorShape shape;
  DirectionGrid light_grid;
  DirectionGrid view_grid;
  SlotLayout layout;
  std::array<int, 3> counts{};
  std::array<Vec3, 3> colors;
  /// For each slot. An empty one has a rank that no limit reaches.
  std::vector<std::int16_t> ranks;
  std::vector<std::int16_t> biases;
  /// The coefficient that one unit of a texel's byte stands for.
  std::vector<float> steps;
  /// The lowest rank in each group of slots. It tells which groups a limit on the components needs.
  std::vector<std::int16_t> min_ranks;
  std::size_t row_bytes;
  /// [texel of Levels][slot], then the extra bytes.
  Buffer<std::int8_t> texels;
  /// [cluster][view][light][slot].
  Buffer<std::int16_t> pairs;
};

}  // namespace trama
