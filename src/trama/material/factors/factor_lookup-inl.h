// Reads a FactorTable: the inner loop of shading a mixture or a pyramid.
#if defined(TRAMA_MATERIAL_FACTORS_FACTOR_LOOKUP_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_FACTORS_FACTOR_LOOKUP_INL_H
#undef TRAMA_MATERIAL_FACTORS_FACTOR_LOOKUP_INL_H
#else
#define TRAMA_MATERIAL_FACTORS_FACTOR_LOOKUP_INL_H
#endif

#include <hwy/cache_control.h>

#include "trama/material/factors/direction_blend-inl.h"
#include "trama/material/factors/factor_table.h"
#include "trama/material/texel_choice-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// Decodes a colour that rounding may have pushed below zero.
HWY_INLINE Float3 linear_color(const Float3& encoded) {
  return {srgb_decode(max(encoded.x, 0.0F)), srgb_decode(max(encoded.y, 0.0F)),
          srgb_decode(max(encoded.z, 0.0F))};
}

/// The work for one batch: texels and views are found once, and then each light costs one call of
/// value() for each vector of points.
class FactorLookup {
 public:
  HWY_INLINE FactorLookup(const FactorTable& table, const ShadingPoints& points, int components)
      : table_(table),
        limit_(static_cast<std::int16_t>(std::min(components, most_components))),
        slots_(table.slots_for(limit_)) {
    Batch<std::int32_t> texels;
    const std::size_t padded = (points.count + lane_count - 1) / lane_count * lane_count;
    for (std::size_t i = 0; i < padded; i += lane_count) {
      store(choose_texel(table.shape.levels, points, i), &texels[i]);
    }
    for (std::size_t i = 0; i < padded; ++i) {
      rows_[i] = &table.texels[texels[i] * table.row_bytes];
      for (std::size_t at = 0; at < table.row_bytes; at += 64) hwy::Prefetch(rows_[i] + at);
    }
    const DirectionTriangle* hint = nullptr;
    for (std::size_t i = 0; slots_ > 0 && i < points.count; i += lane_count) {
      const BlendLanes view =
          blend_directions(table.view_grid, load(points.view, i), first_lanes(points.count - i),
                           table.shape.lights * table.layout.slots, hint);
      for (int k = 0; k < 3; ++k) store(view.offset[k], &view_offsets_[k][i]);
      store(view.weight * 32767.0F, view_weights_, i);
    }
  }

  bool has_components() const { return slots_ > 0; }
  /// The bytes that the table's owner keeps for a point's texel.
  const std::uint8_t* extra(std::size_t point) const {
    return reinterpret_cast<const std::uint8_t*>(rows_[point] + table_.layout.slots);
  }

  /// Makes the points from `i` on use the bases of these clusters.
  HWY_INLINE void use_clusters(std::size_t i, Int clusters) {
    const Int shift = hn::Mul(clusters, ints(table_.shape.pairs() * table_.layout.slots));
    for (auto& offsets : view_offsets_) store(hn::Add(load(&offsets[i]), shift), &offsets[i]);
  }

  HWY_INLINE BlendLanes blend_light(const Float3& light, Mask lit) {
    return blend_directions(table_.light_grid, light, lit, table_.layout.slots, light_hint_);
  }

  /// The sRGB-encoded colour for the points from `i` on, and zero where they are not `lit`.
  HWY_INLINE Float3 value(std::size_t i, const BlendLanes& light, Mask lit) const {
    Taps taps;
    const Float3 view = load(view_weights_, i);
    const Float view_weights[3] = {view.x, view.y, view.z};
    const Float light_weights[3] = {light.weight.x, light.weight.y, light.weight.z};
    HWY_UNROLL(9)
    for (int tap = 0; tap < 9; ++tap) {
      // In both halves of a word, since words are what a load can broadcast for free.
      const Int weight = hn::NearestInt((view_weights[tap / 3] * light_weights[tap % 3]).raw);
      store(hn::Or(weight, hn::ShiftLeft<16>(weight)), taps.weights[tap]);
      store(hn::Add(load(&view_offsets_[tap / 3][i]), light.offset[tap % 3]), taps.offsets[tap]);
    }
    alignas(64) std::int32_t sums[4 * lane_count] = {};
    for (std::uint32_t lanes = lane_bits(lit); lanes != 0; lanes &= lanes - 1) {
      const int lane = std::countr_zero(lanes);
      sum_point(rows_[i + lane], taps, lane, sums + 4 * lane);
    }
    Int luma;
    Int more_luma;
    Int first;
    Int second;
    hn::LoadInterleaved4(IntTag(), sums, luma, more_luma, first, second);
    return broadcast(table_.colors[0]) * to_float(hn::Add(luma, more_luma)) +
           broadcast(table_.colors[1]) * to_float(first) +
           broadcast(table_.colors[2]) * to_float(second);
  }

 private:
  /// The nine pairs of directions of each lane.
  struct alignas(64) Taps {
    std::int32_t offsets[9][lane_count];
    std::int32_t weights[9][lane_count];
  };

#if HWY_TARGET == HWY_SCALAR
  void sum_point(const std::int8_t* texel, const Taps& taps, int lane, std::int32_t* sums) const {
    std::uint32_t totals[4] = {};
    for (int s = 0; s < slots_; ++s) {
      if (table_.ranks[s] >= limit_) continue;
      int basis = 0;
      for (int tap = 0; tap < 9; ++tap) {
        const int entry = table_.pairs[taps.offsets[tap][lane] + s];
        basis += (entry * (taps.weights[tap][lane] >> 16) + 0x4000) >> 15;
      }
      totals[s < table_.layout.mixed_slots ? s / 2 % 4 : 0] +=
          basis * (texel[s] + table_.biases[s]);
    }
    std::copy_n(totals, 4, sums);
  }
#else
  /// Adds the 128-bit blocks of a vector.
  template <typename Tag>
  static HWY_INLINE auto fold_blocks(Tag tag, hn::Vec<Tag> sums) {
    if constexpr (hn::MaxLanes(Tag()) == 4) {
      return sums;
    } else {
      const hn::Half<Tag> half;
      return fold_blocks(half, hn::Add(hn::LowerHalf(half, sums), hn::UpperHalf(half, sums)));
    }
  }

  /// Stores two sums of luma and one of each chroma channel.
  HWY_INLINE void sum_point(const std::int8_t* texel, const Taps& taps, int lane,
                            std::int32_t* sums) const {
    using ShortTag = hn::Repartition<std::int16_t, IntTag>;
    const ShortTag shorts;
    const hn::Rebind<std::int8_t, ShortTag> bytes;
    const std::int16_t* rows[9];
    hn::Vec<ShortTag> weights[9];
    HWY_UNROLL(9)
    for (int tap = 0; tap < 9; ++tap) {
      rows[tap] = table_.pairs.data() + taps.offsets[tap][lane];
      weights[tap] = hn::BitCast(shorts, ints(taps.weights[tap][lane]));
    }
    const auto sum_slots = [&](int begin, int end) HWY_ATTR {
      Int even = ints(0);
      Int odd = ints(0);
      for (int s = begin; s < end; s += 2 * lane_count) {
        auto basis = hn::MulFixedPoint15(hn::Load(shorts, rows[0] + s), weights[0]);
        HWY_UNROLL(8)
        for (int tap = 1; tap < 9; ++tap) {
          basis =
              hn::Add(basis, hn::MulFixedPoint15(hn::Load(shorts, rows[tap] + s), weights[tap]));
        }
        const auto used = hn::Lt(hn::LoadU(shorts, &table_.ranks[s]), hn::Set(shorts, limit_));
        const auto coefficients = hn::Add(hn::PromoteTo(shorts, hn::Load(bytes, texel + s)),
                                          hn::LoadU(shorts, &table_.biases[s]));
        even = hn::ReorderWidenMulAccumulate(IntTag(), basis,
                                             hn::IfThenElseZero(used, coefficients), even, odd);
      }
      return hn::RearrangeToOddPlusEven(even, odd);
    };
    const int mixed_end = std::min(slots_, table_.layout.mixed_slots);
    const Int luma = sum_slots(mixed_end, slots_);
    // Moves lanes 2 and 3 of each block, which would count as chroma, onto lanes 0 and 1.
    const Int luma_in_front =
        hn::ShiftRightLanes<2>(IntTag(), hn::Add(luma, hn::Shuffle1032(luma)));
    const auto folded = fold_blocks(IntTag(), hn::Add(sum_slots(0, mixed_end), luma_in_front));
    hn::Store(folded, hn::Full128<std::int32_t>(), sums);
  }
#endif

  const FactorTable& table_;
  std::int16_t limit_;
  int slots_;
  const DirectionTriangle* light_hint_ = nullptr;
  std::array<const std::int8_t*, batch_size> rows_;
  std::array<Batch<std::int32_t>, 3> view_offsets_;
  /// In 32767ths.
  Vec3Batch view_weights_;
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
