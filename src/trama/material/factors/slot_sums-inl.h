// The dot products of a texel's coefficients with its blended basis, in 16-bit fixed point. This is
// where a measured material spends its time. The scalar version, which comes first, shows plainly
// what the SIMD versions compute.

#if defined(TRAMA_MATERIAL_FACTORS_SLOT_SUMS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_FACTORS_SLOT_SUMS_INL_H
#undef TRAMA_MATERIAL_FACTORS_SLOT_SUMS_INL_H
#else
#define TRAMA_MATERIAL_FACTORS_SLOT_SUMS_INL_H
#endif

#include <bit>

#include "trama/core/simd/lanes-inl.h"
#include "trama/material/factors/factor_table.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// The part of a table that a limit on the components leaves.
struct SlotRange {
  const std::int16_t* pairs;
  const std::int16_t* ranks;
  const std::int16_t* biases;
  int mixed_end;
  int end;
  std::int16_t rank_limit;
};

/// The nine pairs of directions that a point blends: their rows, and weights in 32767ths. A weight
/// is in both halves of its word, since words are what a load can broadcast for free.
template <std::size_t points>
struct alignas(64) Taps {
  std::int32_t offsets[9][points];
  std::int32_t weights[9][points];
};

/// For each lane, two sums of luma and one of each chroma channel.
struct alignas(64) SlotSums {
  std::int32_t values[lane_count][4] = {};
};

#if HWY_TARGET == HWY_SCALAR

inline void sum_each(const SlotRange& range, const std::int8_t* const* texels, const Taps<1>& taps,
                     std::uint32_t /*lanes*/, SlotSums& sums) {
  std::uint32_t totals[4] = {};
  for (int s = 0; s < range.end; ++s) {
    if (range.ranks[s] >= range.rank_limit) continue;
    int basis = 0;
    for (int tap = 0; tap < 9; ++tap) {
      basis +=
          (range.pairs[taps.offsets[tap][0] + s] * (taps.weights[tap][0] >> 16) + 0x4000) >> 15;
    }
    totals[s < range.mixed_end ? s / 2 % 4 : 0] += basis * (texels[0][s] + range.biases[s]);
  }
  std::copy_n(totals, 4, sums.values[0]);
}

inline void sum_shared(const SlotRange& range, const std::int8_t* const* texels,
                       const Taps<1>& taps, std::uint32_t lanes, SlotSums& sums) {
  sum_each(range, texels, taps, lanes, sums);
}

#else

using ShortTag = hn::Repartition<std::int16_t, IntTag>;
using Shorts = hn::Vec<ShortTag>;
/// A chroma component can take four slots.
inline constexpr int max_slots = 4 * max_components + slots_per_group;
inline constexpr int slots_per_vector = 2 * lane_count;

/// One point's nine rows and weights, held in registers.
struct TapRows {
  const std::int16_t* rows[9];
  Shorts weights[9];

  template <std::size_t points>
  HWY_INLINE TapRows(const SlotRange& range, const Taps<points>& taps, int lane) {
    HWY_UNROLL(9)
    for (int tap = 0; tap < 9; ++tap) {
      rows[tap] = range.pairs + taps.offsets[tap][lane];
      weights[tap] = hn::BitCast(ShortTag(), ints(taps.weights[tap][lane]));
    }
  }

  /// The blended basis of the slots from `s` on, and zero for those past the limit.
  HWY_INLINE Shorts blend(const SlotRange& range, std::ptrdiff_t s) const {
    const auto term = [&](int tap) HWY_ATTR {
      return hn::MulFixedPoint15(hn::Load(ShortTag(), rows[tap] + s), weights[tap]);
    };
    const auto three = [&](int tap) HWY_ATTR {
      return hn::Add(hn::Add(term(tap), term(tap + 1)), term(tap + 2));
    };
    const auto used =
        hn::Lt(hn::LoadU(ShortTag(), range.ranks + s), hn::Set(ShortTag(), range.rank_limit));
    return hn::IfThenElseZero(used, hn::Add(hn::Add(three(0), three(3)), three(6)));
  }
};

HWY_INLINE Shorts load_coefficients(const std::int8_t* from) {
  return hn::PromoteTo(ShortTag(), hn::Load(hn::Rebind<std::int8_t, ShortTag>(), from));
}

/// Multiplies, and adds each two neighbours.
HWY_INLINE Int pair_products(Shorts a, Shorts b) {
  Int odd = ints(0);
  const Int even = hn::ReorderWidenMulAccumulate(IntTag(), a, b, ints(0), odd);
  return hn::RearrangeToOddPlusEven(even, odd);
}

/// Adds the 128-bit blocks of a vector.
template <typename Tag>
HWY_INLINE auto fold_blocks(Tag /*tag*/, hn::Vec<Tag> sums) {
  if constexpr (hn::MaxLanes(Tag()) == 4) {
    return sums;
  } else {
    const hn::Half<Tag> half;
    return fold_blocks(half, hn::Add(hn::LowerHalf(half, sums), hn::UpperHalf(half, sums)));
  }
}

/// Sums `products(s)` over the slots, into the four sums of one lane.
template <typename Products>
HWY_INLINE auto sum_slots(const SlotRange& range, const Products& products) {
  Int luma = ints(0);
  for (std::ptrdiff_t s = range.mixed_end; s < range.end; s += slots_per_vector)
    luma = hn::Add(luma, products(s));
  // Moves lanes 2 and 3 of each block, which would count as chroma, onto lanes 0 and 1.
  Int total = hn::ShiftRightLanes<2>(IntTag(), hn::Add(luma, hn::Shuffle1032(luma)));
  for (std::ptrdiff_t s = 0; s < range.mixed_end; s += slots_per_vector)
    total = hn::Add(total, products(s));
  return fold_blocks(IntTag(), total);
}

/// For the `lanes` whose bits are set, each with its own taps.
HWY_NOINLINE inline void sum_each(const SlotRange range, const std::int8_t* const* texels,
                                  const Taps<lane_count>& taps, std::uint32_t lanes,
                                  SlotSums& sums) {
  for (; lanes != 0; lanes &= lanes - 1) {
    const int lane = std::countr_zero(lanes);
    const TapRows rows(range, taps, lane);
    const std::int8_t* const texel = texels[lane];
    const auto total = sum_slots(range, [&](std::ptrdiff_t s) HWY_ATTR {
      return pair_products(rows.blend(range, s), hn::Add(load_coefficients(texel + s),
                                                         hn::LoadU(ShortTag(), range.biases + s)));
    });
    hn::Store(total, hn::Full128<std::int32_t>(), sums.values[lane]);
  }
}

/// The same for lanes that share their taps: the nine rows are blended once.
HWY_NOINLINE inline void sum_shared(const SlotRange range, const std::int8_t* const* texels,
                                    const Taps<1>& taps, std::uint32_t lanes, SlotSums& sums) {
  alignas(64) std::int16_t basis[max_slots];
  const TapRows rows(range, taps, 0);
  const auto bias = sum_slots(range, [&](std::ptrdiff_t s) HWY_ATTR {
    const Shorts blended = rows.blend(range, s);
    hn::Store(blended, ShortTag(), basis + s);
    return pair_products(blended, hn::LoadU(ShortTag(), range.biases + s));
  });
  for (; lanes != 0; lanes &= lanes - 1) {
    const int lane = std::countr_zero(lanes);
    const std::int8_t* const texel = texels[lane];
    const auto total = sum_slots(range, [&](std::ptrdiff_t s) HWY_ATTR {
      return pair_products(hn::Load(ShortTag(), basis + s), load_coefficients(texel + s));
    });
    hn::Store(hn::Add(total, bias), hn::Full128<std::int32_t>(), sums.values[lane]);
  }
}

#endif

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
