#include "trama/fit/brick_kernels.h"

#include "trama/core/color.h"
#include "trama/core/half.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/fit/brick_kernels.cpp"
#include <hwy/foreach_target.h>

#include "trama/core/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

using HalfTag = hn::Rebind<hwy::float16_t, FloatTag>;
using HalfBitsTag = hn::Rebind<std::uint16_t, FloatTag>;
/// Keeps a half float finite, far above any real highlight.
constexpr float max_encoded = 100;

void widen_codes_kernel(const std::uint8_t* codes, std::span<float> values) {
  const hn::Rebind<std::uint8_t, FloatTag> bytes;
  for (std::size_t i = 0; i < values.size(); i += lane_count) {
    store(to_float(hn::PromoteTo(IntTag(), hn::LoadU(bytes, codes + i))) * (1.0F / 255),
          &values[i]);
  }
}

void widen_halves_kernel(const std::uint16_t* halves, std::span<float> values) {
  for (std::size_t i = 0; i < values.size(); i += lane_count) {
    const auto narrow = hn::BitCast(HalfTag(), hn::LoadU(HalfBitsTag(), halves + i));
    store(Float(hn::PromoteTo(FloatTag(), narrow)), &values[i]);
  }
}

void narrow_kernel(std::span<const float> values, std::uint16_t* halves) {
  std::size_t i = 0;
  for (; i + lane_count <= values.size(); i += lane_count) {
    const auto narrow = hn::DemoteTo(HalfTag(), clamp(load(&values[i]), 0.0F, max_encoded).raw);
    hn::StoreU(hn::BitCast(HalfBitsTag(), narrow), HalfBitsTag(), halves + i);
  }
  for (; i < values.size(); ++i)
    halves[i] = half_from_float(std::clamp(values[i], 0.0F, max_encoded));
}

void reduce_kernel(std::span<const float> encoded, const BrickValues& weights,
                   std::span<float> parent, std::size_t first_texel) {
  const hn::CappedTag<float, 4> quad;
  alignas(64) BrickValues linear{};
  for (std::size_t row = 0; row < encoded.size(); row += 64) {
    for (std::size_t t = 0; t < 64; t += lane_count) {
      store(srgb_decode(load(&encoded[row + t])) * load(&weights[t]), &linear[t]);
    }
    for (std::size_t y = 0; y < 4; ++y) {
      for (std::size_t x = 0; x < 4; x += hn::Lanes(quad)) {
        hn::Vec<decltype(quad)> a, b, c, d;
        hn::LoadInterleaved2(quad, &linear[16 * y + 2 * x], a, b);
        hn::LoadInterleaved2(quad, &linear[16 * y + 8 + 2 * x], c, d);
        hn::StoreU(hn::Add(hn::Add(a, b), hn::Add(c, d)), quad,
                   &parent[row + first_texel + 8 * y + x]);
      }
    }
  }
}

void rotate_kernel(std::span<float> brick, const std::array<Vec3, 3>& axes,
                   const BrickValues& weights) {
  const std::array<Float3, 3> rows{broadcast(axes[0]), broadcast(axes[1]), broadcast(axes[2])};
  for (std::size_t shot = 0; shot < brick.size(); shot += 3 * 64) {
    for (std::size_t t = 0; t < 64; t += lane_count) {
      float* const at = &brick[shot + t];
      const Float3 color = Float3{load(at), load(at + 64), load(at + 128)} * load(&weights[t]);
      for (std::size_t c = 0; c < 3; ++c) store(dot(color, rows[c]), at + 64 * c);
    }
  }
}

double error_kernel(std::span<const float> a, std::span<const float> b) {
  double total = 0;
  std::size_t i = 0;
  while (i + lane_count <= a.size()) {
    // A float loses digits over a long sum, so short runs are added up in a double.
    constexpr int max_float_terms = 256;
    Float sum;
    for (int n = 0; n < max_float_terms && i + lane_count <= a.size(); ++n, i += lane_count) {
      sum += square(srgb_encode(saturate(load(&a[i]))) - srgb_encode(saturate(load(&b[i]))));
    }
    total += sum_lanes(sum);
  }
  for (; i < a.size(); ++i) {
    total += trama::square(srgb_from_linear(trama::saturate(a[i])) -
                           srgb_from_linear(trama::saturate(b[i])));
  }
  return total;
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(widen_codes_kernel);
HWY_EXPORT(widen_halves_kernel);
HWY_EXPORT(narrow_kernel);
HWY_EXPORT(reduce_kernel);
HWY_EXPORT(rotate_kernel);
HWY_EXPORT(error_kernel);

void widen_codes(const std::uint8_t* codes, std::span<float> values) {
  HWY_DYNAMIC_DISPATCH(widen_codes_kernel)(codes, values);
}

void widen_halves(const std::uint16_t* halves, std::span<float> values) {
  HWY_DYNAMIC_DISPATCH(widen_halves_kernel)(halves, values);
}

void narrow_to_halves(std::span<const float> values, std::uint16_t* halves) {
  HWY_DYNAMIC_DISPATCH(narrow_kernel)(values, halves);
}

void reduce_brick(std::span<const float> encoded, const BrickValues& weights,
                  std::span<float> parent, std::size_t first_texel) {
  HWY_DYNAMIC_DISPATCH(reduce_kernel)(encoded, weights, parent, first_texel);
}

void rotate_colors(std::span<float> brick, const std::array<Vec3, 3>& axes,
                   const BrickValues& weights) {
  HWY_DYNAMIC_DISPATCH(rotate_kernel)(brick, axes, weights);
}

double encoded_squared_error(std::span<const float> a, std::span<const float> b) {
  return HWY_DYNAMIC_DISPATCH(error_kernel)(a, b);
}

}  // namespace trama
#endif
