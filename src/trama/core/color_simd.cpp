// The sRGB curves over arrays.
#include "trama/core/color.h"
#include "trama/core/simd/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/core/color_simd.cpp"
#include <hwy/foreach_target.h>

#include "trama/core/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

template <Float (*curve)(Float)>
void map_values(std::span<float> values) {
  std::size_t i = 0;
  for (; i + lane_count <= values.size(); i += lane_count)
    store(curve(load(&values[i])), &values[i]);
  std::array<float, lane_count> tail{};
  std::copy(values.begin() + i, values.end(), tail.begin());
  store(curve(load(tail.data())), tail.data());
  std::copy_n(tail.begin(), values.size() - i, values.begin() + i);
}

void encode_values(std::span<float> values) { map_values<srgb_encode>(values); }
void decode_values(std::span<float> values) { map_values<srgb_decode>(values); }

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(encode_values);
HWY_EXPORT(decode_values);

void encode_srgb(std::span<float> values) { HWY_DYNAMIC_DISPATCH(encode_values)(values); }
void decode_srgb(std::span<float> values) { HWY_DYNAMIC_DISPATCH(decode_values)(values); }

}  // namespace trama
#endif
