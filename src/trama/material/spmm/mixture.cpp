// Builds the mipmap of a mixture. All texels share one dictionary, so a coarse texel is just the
// average of its children's weights and colours.

#include "trama/material/spmm/mixture.h"

#include "trama/core/parallel.h"

namespace trama {
namespace {

std::uint8_t fine_code(float value) {
  return static_cast<std::uint8_t>(std::lrint(std::sqrt(saturate(value)) * record::full_code));
}

/// Averages the weights of a texel's children, and their colours in proportion to those weights.
/// The first child gives the cluster.
void average_children(Mixture& mixture, int level, int x, int y) {
  const Levels& levels = mixture.levels;
  const std::span<std::uint8_t> parent =
      mixture.texel(levels.offset(level) + y * levels.width(level) + x);
  std::array<float, max_dictionary_lobes> weights{};
  std::array<Rgb, 2> colors{};
  std::array<float, 2> amounts{1e-20F, 1e-20F};
  for (int cy = 2 * y; cy < std::min(2 * y + 2, levels.height(level - 1)); ++cy) {
    for (int cx = 2 * x; cx < std::min(2 * x + 2, levels.width(level - 1)); ++cx) {
      const ByteView child =
          mixture.texel(levels.offset(level - 1) + cy * levels.width(level - 1) + cx);
      const float share =
          static_cast<float>(levels.coverage(level - 1, cx, cy)) / levels.coverage(level, x, y);
      std::array<float, 2> own{};
      for (std::size_t j = 0; j < mixture.lobes.size(); ++j) {
        const float weight = share * record::value_of(child[record::weights + j]);
        weights[j] += weight;
        own[mixture.lobes[j].glossy ? 1 : 0] += weight * mixture.lobes[j].scale;
      }
      for (int kind = 0; kind < 2; ++kind) {
        colors[kind] += own[kind] * record::color_of(child, kind == 1);
        amounts[kind] += own[kind];
      }
      if (cx == 2 * x && cy == 2 * y) std::copy_n(child.begin(), record::weights, parent.begin());
    }
  }
  for (int kind = 0; kind < 2; ++kind) {
    for (int c = 0; c < 3; ++c) parent[4 * kind + c] = fine_code(colors[kind][c] / amounts[kind]);
  }
  for (std::size_t j = 0; j < mixture.lobes.size(); ++j)
    parent[record::weights + j] = fine_code(weights[j]);
}

}  // namespace

Mixture::Mixture(const Levels& sizes, std::vector<DictionaryLobe> dictionary)
    : levels(sizes),
      lobes(std::move(dictionary)),
      record_bytes((record::weights + lobes.size() + 15) / 16 * 16),
      records(levels.total_texels() * record_bytes) {}

void complete_levels(Mixture& mixture) {
  const Levels& levels = mixture.levels;
  for (int i = 0; i < levels.texel_count(0); ++i) {
    mixture.texel(i)[record::basis] = mixture.basis_of_cluster[mixture.texel(i)[record::cluster]];
  }
  for (int level = 1; level < levels.count(); ++level) {
    parallel_for(levels.height(level), [&](std::size_t y) {
      for (int x = 0; x < levels.width(level); ++x)
        average_children(mixture, level, x, static_cast<int>(y));
    });
  }
}

}  // namespace trama
