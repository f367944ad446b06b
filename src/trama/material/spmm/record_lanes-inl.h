// The mixture records of a batch's texels, turned so that each point is a lane.
#if defined(TRAMA_MATERIAL_SPMM_RECORD_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_SPMM_RECORD_LANES_INL_H
#undef TRAMA_MATERIAL_SPMM_RECORD_LANES_INL_H
#else
#define TRAMA_MATERIAL_SPMM_RECORD_LANES_INL_H
#endif

#include "trama/core/simd/rows-inl.h"

#include "trama/material/factors/factor_lookup-inl.h"
#include "trama/material/spmm/mixture.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

class RecordLanes {
 public:
  HWY_INLINE RecordLanes(const FactorLookup& lookup, std::size_t record_bytes, std::size_t count) {
    for (std::size_t i = 0; i < count; i += lane_count) {
      for (std::size_t first = 0; first < record_bytes; first += 16) {
        const FourWords row =
            load_rows([&](std::size_t lane) { return lookup.extra(i + lane) + first; });
        HWY_UNROLL(4)
        for (std::size_t w = 0; w < 4; ++w) store(row.word[w], &words_[first / 4 + w][i]);
      }
    }
  }

  /// One byte of the records of the points from `i` on.
  HWY_INLINE Int byte(std::size_t place, std::size_t i) const {
    return hn::And(hn::ShiftRightSame(load(&words_[place / 4][i]), 8 * (place % 4)), ints(255));
  }
  /// A colour or weight, still to be multiplied by record::value_of(1).
  HWY_INLINE Float squared(std::size_t place, std::size_t i) const {
    return square(to_float(byte(place, i)));
  }
  HWY_INLINE Float3 color(std::size_t place, std::size_t i) const {
    return Float3{squared(place, i), squared(place + 1, i), squared(place + 2, i)} *
           record::value_of(1);
  }
  /// Which of the points are in one of the clusters whose bits are set.
  HWY_INLINE Mask in_clusters(std::uint32_t clusters, std::size_t i) const {
    const Int shifted =
        hn::Shr(ints(static_cast<std::int32_t>(clusters)), byte(record::cluster, i));
    return hn::RebindMask(FloatTag(), hn::TestBit(shifted, ints(1)));
  }

 private:
  std::array<Batch<std::int32_t>, (record::weights + max_dictionary_lobes) / 4> words_;
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
