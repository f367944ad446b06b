// Converts Factors to the fixed-point tables that renderers read: 8-bit coefficients for each
// texel, and 16-bit bases for each pair of directions. Each component's scale moves into its basis,
// so that shading is one integer dot product.

#include "trama/material/factors/factor_table.h"

#include <fmt/core.h>

#include "trama/core/parallel.h"

namespace trama {
namespace {

constexpr std::int16_t unused_rank = 32767;
/// How far a coefficient's byte goes from zero. It leaves room for moving the mean onto a step.
constexpr int max_coefficient_code = 126;
/// Bounds the bias of a nearly constant component. A larger one would give it a finer step, and so
/// a basis with fewer digits.
constexpr int max_bias = 2000;
/// From this bias on, the step is stretched so that the mean falls on one. That costs at most a
/// quarter of the precision.
constexpr int min_bias_to_align = 4;

struct Component {
  const ChannelFactors* channel;
  std::size_t index;
  int slot;
  float step = 1;
  float bias = 0;
};

/// Chooses the step and bias that fit a component's coefficients into bytes. Its mean, the
/// coarsest level, falls on a step where it can, so that distant surfaces keep their brightness.
void choose_range(Component& component) {
  const float mean = component.channel->coefficients.back()(component.index, 0);
  float reach = 0;
  for (const Matrix& level : component.channel->coefficients) {
    for (const float value : level.row(component.index))
      reach = std::max(reach, std::abs(value - mean));
  }
  component.step = std::max({reach / max_coefficient_code, std::abs(mean) / max_bias, 1e-20F});
  const float steps = mean / component.step;
  component.bias = std::abs(steps) < min_bias_to_align ? std::round(steps) : std::trunc(steps);
  if (std::abs(steps) >= min_bias_to_align) component.step = mean / component.bias;
}

void fill_texels(FactorTable& table, const std::vector<Component>& components) {
  const Levels& levels = table.shape.levels;
  for (int level = 0; level < levels.count(); ++level) {
    parallel_runs(levels.texel_count(level), 256, [&](std::size_t begin, std::size_t end) {
      const std::size_t stride = table.row_bytes;
      std::int8_t* const rows = &table.texels[(levels.offset(level) + begin) * stride];
      std::fill_n(rows, (end - begin) * stride, 0);
      for (const Component& component : components) {
        const float* const from =
            &component.channel->coefficients[level].row(component.index)[begin];
        const float scale = 1 / component.step;
        const float shift = 128.5F - component.bias;  // to round by truncating
        std::int8_t* const to = rows + component.slot;
        for (std::size_t i = 0; i < end - begin; ++i) {
          to[i * stride] =
              static_cast<std::int8_t>(static_cast<int>(from[i] * scale + shift) - 128);
        }
      }
    });
  }
}

/// Quantises the bases. Returns the value of one unit of a sum of products.
float fill_pairs(FactorTable& table, const std::vector<Component>& components) {
  // This floor under the unit keeps the sum for any value up to 500 within 32 bits.
  constexpr float min_peak = 0.008F;
  float largest = min_peak;
  for (const Component& component : components) {
    for (const float value : component.channel->bases.row(component.index)) {
      largest = std::max(largest, std::abs(value) * component.step);
    }
  }
  // Short of 32767, which leaves room for the rounding of nine weighted rows.
  constexpr int max_basis_code = 32000;
  const float unit = largest / max_basis_code;
  const std::size_t slots = table.layout.slots;
  parallel_runs(
      table.shape.pairs() * table.shape.clusters, 128, [&](std::size_t begin, std::size_t end) {
        std::fill_n(&table.pairs[begin * slots], (end - begin) * slots, 0);
        for (const Component& component : components) {
          const std::span<const float> basis = component.channel->bases.row(component.index);
          for (std::size_t pair = begin; pair < end; ++pair) {
            table.pairs[pair * slots + component.slot] =
                static_cast<std::int16_t>(std::lrint(basis[pair] * component.step / unit));
          }
        }
      });
  return unit;
}

std::array<int, 3> counts_of(const Factors& factors) {
  std::array<int, 3> counts{};
  for (int c = 0; c < 3; ++c) counts[c] = static_cast<int>(factors.channels[c].count());
  return counts;
}

}  // namespace

SlotLayout SlotLayout::holding(std::array<int, 3> counts) {
  // Each chroma channel gets a quarter of the mixed slots.
  const int mixed = whole_slot_groups(4 * std::max(counts[1], counts[2]));
  return {mixed, mixed + whole_slot_groups(std::max(counts[0] - mixed / 2, 0))};
}

int SlotLayout::slot_of(int channel, int component) const {
  if (channel > 0) return component / 2 * 8 + 2 + 2 * channel + component % 2;
  return component < mixed_slots / 2 ? component / 4 * 8 + component % 4
                                     : component + mixed_slots / 2;
}

FactorTable::FactorTable(const Factors& factors, const std::vector<Direction>& lights,
                         const std::vector<Direction>& views, std::size_t extra_bytes)
    : shape(factors.shape),
      light_grid(lights),
      view_grid(views),
      layout(SlotLayout::holding(counts_of(factors))),
      counts(counts_of(factors)),
      ranks(layout.slots, unused_rank),
      biases(layout.slots),
      steps(layout.slots),
      min_ranks(layout.slots / slots_per_group, unused_rank),
      row_bytes((layout.slots + extra_bytes + 31) / 32 * 32),
      texels(shape.levels.total_texels() * row_bytes),
      pairs(shape.pairs() * shape.clusters * layout.slots) {
  std::vector<Component> components;
  for (int c = 0; c < 3; ++c) {
    for (int k = 0; k < counts[c]; ++k) {
      components.push_back(
          {&factors.channels[c], static_cast<std::size_t>(k), layout.slot_of(c, k)});
    }
  }
  parallel_for(components.size(), [&](std::size_t i) { choose_range(components[i]); });
  for (const Component& component : components) {
    const auto rank =
        std::min<int>(component.channel->ranks[component.index], components.size() - 1);
    ranks[component.slot] = static_cast<std::int16_t>(rank);
    biases[component.slot] = static_cast<std::int16_t>(component.bias);
    steps[component.slot] = component.step;
    std::int16_t& min_rank = min_ranks[component.slot / slots_per_group];
    min_rank = std::min(min_rank, ranks[component.slot]);
  }
  fill_texels(*this, components);
  const float unit = fill_pairs(*this, components);
  for (int c = 0; c < 3; ++c) colors[c] = factors.axes[c] * unit;
}

std::string FactorTable::describe_components() const {
  return fmt::format("{} ({} luma, {} + {} chroma)", component_count(), counts[0], counts[1],
                     counts[2]);
}

int FactorTable::slots_for(int components) const {
  auto groups = static_cast<int>(min_ranks.size());
  while (groups > 0 && min_ranks[groups - 1] >= components) --groups;
  return slots_per_group * groups;
}

}  // namespace trama
