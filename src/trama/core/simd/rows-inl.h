// Reads a row of memory for each lane. It is several times faster than a gather for each word.
#if defined(TRAMA_CORE_ROWS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_CORE_ROWS_INL_H
#undef TRAMA_CORE_ROWS_INL_H
#else
#define TRAMA_CORE_ROWS_INL_H
#endif

#include <cstring>

#include "trama/core/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

HWY_INLINE Float as_float(Int bits) { return hn::BitCast(FloatTag(), bits); }

struct FourWords {
  Int word[4];
};

#if HWY_TARGET == HWY_SCALAR

template <typename Row>
HWY_INLINE FourWords load_rows(const Row& row) {
  std::int32_t words[4];
  std::memcpy(words, row(0), sizeof(words));
  return {{ints(words[0]), ints(words[1]), ints(words[2]), ints(words[3])}};
}

#else

/// The rows of lanes `first`, `first + 4` and so on, one in each 128-bit block.
template <typename Tag, typename Row>
HWY_INLINE hn::Vec<Tag> load_blocks(Tag tag, const Row& row, std::size_t first) {
  if constexpr (hn::MaxLanes(Tag()) == 4) {
    return hn::LoadU(tag, reinterpret_cast<const std::int32_t*>(row(first)));
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(tag, load_blocks(half, row, first + hn::MaxLanes(half)),
                       load_blocks(half, row, first));
  }
}

/// Transposes each 128-bit block of four vectors.
HWY_INLINE FourWords transposed(Int a, Int b, Int c, Int d) {
  const IntTag tag;
  const Int low_even = hn::InterleaveLower(tag, a, c);
  const Int low_odd = hn::InterleaveLower(tag, b, d);
  const Int high_even = hn::InterleaveUpper(tag, a, c);
  const Int high_odd = hn::InterleaveUpper(tag, b, d);
  return {{hn::InterleaveLower(tag, low_even, low_odd), hn::InterleaveUpper(tag, low_even, low_odd),
           hn::InterleaveLower(tag, high_even, high_odd),
           hn::InterleaveUpper(tag, high_even, high_odd)}};
}

/// `row(lane)` points to that lane's four words.
template <typename Row>
HWY_INLINE FourWords load_rows(const Row& row) {
  const IntTag tag;
  return transposed(load_blocks(tag, row, 0), load_blocks(tag, row, 1), load_blocks(tag, row, 2),
                    load_blocks(tag, row, 3));
}

#endif

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
