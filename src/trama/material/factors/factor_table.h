#pragma once

#include <string>

#include "trama/capture/directions/direction_grid.h"
#include "trama/core/buffer.h"
#include "trama/material/factors/factors.h"

namespace trama {

/// How components fill the slots of a row, in groups of 32. In the first `mixed_slots`, every 8
/// are four of luma and two of each chroma channel; the rest are luma. So one multiply-add of
/// pairs sorts all three channels into lanes, at any vector width.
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
  /// For each group of 32 slots.
  std::vector<std::int16_t> min_ranks;
  std::size_t row_bytes;
  /// [texel of Levels][slot], then the extra bytes.
  Buffer<std::int8_t> texels;
  /// [cluster][view][light][slot].
  Buffer<std::int16_t> pairs;
};

}  // namespace trama
