// Reads a FactorTable: the inner loop of shading a mixture or a pyramid. Three lights and three
// views surround a point's directions, which makes nine measured pairs, the "taps". Their rows of
// the basis are blended, and the result is multiplied by the texel's row of coefficients.

#if defined(TRAMA_MATERIAL_FACTORS_FACTOR_LOOKUP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_FACTORS_FACTOR_LOOKUP_INL_H
#undef TRAMA_MATERIAL_FACTORS_FACTOR_LOOKUP_INL_H
#else
#define TRAMA_MATERIAL_FACTORS_FACTOR_LOOKUP_INL_H
#endif

#include <hwy/cache_control.h>

#include "trama/material/factors/direction_blend-inl.h"
#include "trama/material/factors/slot_sums-inl.h"
#include "trama/material/texel_choice-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// Decodes a colour that rounding may have pushed below zero.
HWY_INLINE Float3 linear_color(const Float3& encoded) {
  return {srgb_decode(max(encoded.x, 0.0F)), srgb_decode(max(encoded.y, 0.0F)),
          srgb_decode(max(encoded.z, 0.0F))};
}

/// Neighbouring pixels of a smooth surface see nearly the same directions. If all lanes of a vector
/// have the same triangle, and weights within this of their middle, they share one blend, which
/// saves most of the work. A value then moves by about a fiftieth of the step between two
/// photographs.
inline constexpr float shared_blend_tolerance = 0.025F;

struct SharedBlend {
  bool exists = false;
  std::int32_t offset[3] = {};
  float weight[3] = {};
};

HWY_INLINE SharedBlend share_blend(const BlendLanes& blend, Mask wanted) {
  const std::uint32_t lanes = lane_bits(wanted);
  const int first = std::countr_zero(lanes);
  const int last = 31 - std::countl_zero(lanes);
  const Float weights[3] = {blend.weight.x, blend.weight.y, blend.weight.z};
  SharedBlend shared;
  Mask apart = first_lanes(0);
  HWY_UNROLL(3)
  for (int k = 0; k < 3; ++k) {
    std::int32_t offsets[lane_count];
    float own[lane_count];
    store(blend.offset[k], offsets);
    store(weights[k], own);
    shared.offset[k] = offsets[first];
    shared.weight[k] = (own[first] + own[last]) / 2;
    apart = apart | hn::RebindMask(FloatTag(), hn::Ne(blend.offset[k], ints(shared.offset[k]))) |
            (abs(weights[k] - shared.weight[k]) > shared_blend_tolerance);
  }
  shared.exists = !any(apart & wanted);
  return shared;
}

/// The work for one batch: texels and views are found once, and then each light costs one call of
/// value() for each vector of points.
class FactorLookup {
 public:
  HWY_INLINE FactorLookup(const FactorTable& table, const ShadingPoints& points, int components)
      : table_(table), range_{table.pairs.data(), table.ranks.data(), table.biases.data()} {
    range_.rank_limit = static_cast<std::int16_t>(std::min(components, max_components));
    range_.end = table.slots_for(range_.rank_limit);
    range_.mixed_end = std::min(range_.end, table.layout.mixed_slots);

    Batch<std::int32_t> texels;
    const std::size_t padded = (points.count + lane_count - 1) / lane_count * lane_count;
    for (std::size_t i = 0; i < padded; i += lane_count) {
      store(choose_texel(table.shape.levels, points, i), &texels[i]);
    }
    const std::int8_t* const first_row = table.texels.data();
    const std::size_t row_bytes = table.row_bytes;
    for (std::size_t i = 0; i < padded; ++i) {
      const std::int8_t* const row = rows_[i] = first_row + texels[i] * row_bytes;
      hwy::Prefetch(row);
      hwy::Prefetch(row + row_bytes / 2 - 1);
      hwy::Prefetch(row + row_bytes - 1);
    }
    const PackedTriangle* hint = nullptr;
    for (std::size_t i = 0; has_components() && i < points.count; i += lane_count) {
      const Mask present = first_lanes(points.count - i);
      const BlendLanes view = blend_directions(table.view_grid, load(points.view, i), present,
                                               table.shape.lights * table.layout.slots, hint);
      for (int k = 0; k < 3; ++k) store(view.offset[k], &view_offsets_[k][i]);
      store(view.weight, view_weights_, i);
      shared_views_[i / lane_count] = share_blend(view, present);
    }
  }

  bool has_components() const { return range_.end > 0; }
  /// The bytes that the table's owner keeps for a point's texel.
  const std::uint8_t* extra(std::size_t point) const {
    return reinterpret_cast<const std::uint8_t*>(rows_[point] + table_.layout.slots);
  }

  /// Makes the points from `i` on use the bases of these clusters.
  HWY_INLINE void use_clusters(std::size_t i, Int clusters) {
    const Int shift = hn::Mul(clusters, ints(table_.shape.pairs() * table_.layout.slots));
    for (auto& offsets : view_offsets_) store(hn::Add(load(&offsets[i]), shift), &offsets[i]);
    shared_views_[i / lane_count].exists = false;
  }

  HWY_INLINE BlendLanes blend_light(const Float3& light, Mask lit) {
    return blend_directions(table_.light_grid, light, lit, table_.layout.slots, light_hint_);
  }

  /// The sRGB-encoded colour for the points from `i` on, and zero where they are not `lit`.
  HWY_INLINE Float3 value(std::size_t i, const BlendLanes& light, Mask lit) const {
    SlotSums sums;
    const SharedBlend& view = shared_views_[i / lane_count];
    if (const SharedBlend shared = view.exists ? share_blend(light, lit) : SharedBlend();
        shared.exists) {
      Taps<1> taps;
      HWY_UNROLL(9)
      for (int tap = 0; tap < 9; ++tap) {
        // Round to 32767ths, and copy the result into both halves of the word.
        taps.weights[tap][0] =
            0x10001 *
            static_cast<int>(view.weight[tap / 3] * 32767 * shared.weight[tap % 3] + 0.49F);
        taps.offsets[tap][0] = view.offset[tap / 3] + shared.offset[tap % 3];
      }
      sum_shared(range_, &rows_[i], taps, lane_bits(lit), sums);
    } else {
      sum_each(range_, &rows_[i], own_taps(i, light), lane_bits(lit), sums);
    }
    Int luma;
    Int more_luma;
    Int first;
    Int second;
    hn::LoadInterleaved4(IntTag(), sums.values[0], luma, more_luma, first, second);
    return broadcast(table_.colors[0]) * to_float(hn::Add(luma, more_luma)) +
           broadcast(table_.colors[1]) * to_float(first) +
           broadcast(table_.colors[2]) * to_float(second);
  }

 private:
  HWY_INLINE Taps<lane_count> own_taps(std::size_t i, const BlendLanes& light) const {
    Taps<lane_count> taps;
    const Float3 view = load(view_weights_, i) * 32767.0F;
    const Float view_weights[3] = {view.x, view.y, view.z};
    const Float light_weights[3] = {light.weight.x, light.weight.y, light.weight.z};
    HWY_UNROLL(9)
    for (int tap = 0; tap < 9; ++tap) {
      const Int weight = nearest_int(view_weights[tap / 3] * light_weights[tap % 3]);
      store(hn::Or(weight, hn::ShiftLeft<16>(weight)), taps.weights[tap]);
      store(hn::Add(load(&view_offsets_[tap / 3][i]), light.offset[tap % 3]), taps.offsets[tap]);
    }
    return taps;
  }

  const FactorTable& table_;
  SlotRange range_;
  const PackedTriangle* light_hint_ = nullptr;
  std::array<const std::int8_t*, batch_size> rows_;
  std::array<Batch<std::int32_t>, 3> view_offsets_;
  Vec3Batch view_weights_;
  std::array<SharedBlend, batch_size / lane_count> shared_views_;
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
