#include "trama/capture/reading/sample_kernels.h"

#include "trama/core/half.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/capture/reading/sample_kernels.cpp"
#include <hwy/foreach_target.h>

#include "trama/core/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// Calls `change` on the lanes of `n` planes at a time, and stores what it leaves.
template <std::size_t n, typename Change>
HWY_INLINE void change_planes(std::array<float*, n> planes, std::size_t count,
                              const Change& change) {
  const auto step = [&](std::array<float*, n> at, std::size_t i) HWY_ATTR {
    Float lanes[n];
#pragma GCC unroll 3
    for (std::size_t c = 0; c < n; ++c) lanes[c] = load(at[c] + i);
    change(lanes);
#pragma GCC unroll 3
    for (std::size_t c = 0; c < n; ++c) store(lanes[c], at[c] + i);
  };
  const std::size_t whole = count - count % lane_count;
  for (std::size_t i = 0; i < whole; i += lane_count) step(planes, i);
  if (whole == count) return;
  std::array<std::array<float, lane_count>, n> tail{};
  std::array<float*, n> tails{};
  for (std::size_t c = 0; c < n; ++c) {
    tails[c] = tail[c].data();
    std::copy(planes[c] + whole, planes[c] + count, tails[c]);
  }
  step(tails, 0);
  for (std::size_t c = 0; c < n; ++c) std::copy_n(tails[c], count - whole, planes[c] + whole);
}

void convert_halves(const std::uint8_t* from, std::span<float> to) {
  const hn::Rebind<hwy::float16_t, FloatTag> half_tag;
  std::array<hwy::float16_t, lane_count> halves{};
  std::size_t i = 0;
  for (; i + lane_count <= to.size(); i += lane_count) {
    std::memcpy(halves.data(), from + 2 * i, sizeof halves);
    store(hn::PromoteTo(FloatTag(), hn::LoadU(half_tag, halves.data())), &to[i]);
  }
  for (; i < to.size(); ++i) to[i] = float_from_half(from[2 * i] | from[2 * i + 1] << 8);
}

void split_bytes(ByteView rgb, std::span<std::uint8_t> planes) {
  const hn::ScalableTag<std::uint8_t> tag;
  const std::size_t count = rgb.size() / 3;
  std::size_t i = 0;
  for (; i + hn::Lanes(tag) <= count; i += hn::Lanes(tag)) {
    auto red = hn::Zero(tag);
    auto green = red;
    auto blue = red;
    hn::LoadInterleaved3(tag, &rgb[3 * i], red, green, blue);
    hn::StoreU(red, tag, &planes[i]);
    hn::StoreU(green, tag, &planes[count + i]);
    hn::StoreU(blue, tag, &planes[2 * count + i]);
  }
  for (; i < count; ++i) {
    for (std::size_t c = 0; c < 3; ++c) planes[c * count + i] = rgb[3 * i + c];
  }
}

void transform_planes(Planes planes, std::size_t count, std::array<Rgb, 3> columns, Rgb offset) {
  change_planes(planes, count, [&](Float* c) HWY_ATTR {
    const Float3 color = broadcast(columns[0]) * c[0] + broadcast(columns[1]) * c[1] +
                         broadcast(columns[2]) * c[2] + broadcast(offset);
    c[0] = color.x;
    c[1] = color.y;
    c[2] = color.z;
  });
}

void clamp_values(std::span<float> values, float factor) {
  change_planes<1>({values.data()}, values.size(), [&](Float* x) HWY_ATTR {
    x[0] = select(x[0] > 0.0F, min(x[0] * factor, 1e6F), 0.0F);
  });
}

/// A damaged file must not lead to converting NaN to an integer.
HWY_INLINE Float exp_of_any(Float x) { return exp(select(x > -100.0F, x, -100.0F)); }

void raise_values(std::span<float> values) {
  change_planes<1>({values.data()}, values.size(),
                   [](Float* x) HWY_ATTR { x[0] = exp_of_any(x[0]) - bonn_epsilon; });
}

void raise_luminance(Planes planes, std::size_t count) {
  change_planes(planes, count, [](Float* c) HWY_ATTR {
    const Float raised = exp_of_any(c[0]);
    c[0] = raised - bonn_epsilon;
    c[1] *= raised;
    c[2] *= raised;
  });
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {
namespace {

template <typename T>
void convert_each(const std::uint8_t* from, float full_scale, std::span<float> to) {
  for (std::size_t i = 0; i < to.size(); ++i) {
    T value;
    std::memcpy(&value, from + i * sizeof value, sizeof value);
    to[i] = static_cast<float>(value) / full_scale;
  }
}

}  // namespace

HWY_EXPORT(convert_halves);
HWY_EXPORT(split_bytes);
HWY_EXPORT(transform_planes);
HWY_EXPORT(clamp_values);
HWY_EXPORT(raise_values);
HWY_EXPORT(raise_luminance);

void convert_scalars(const std::uint8_t* from, Scalar scalar, std::span<float> to) {
  if (to.empty()) return;
  switch (scalar) {
    case Scalar::u8:
      return convert_each<std::uint8_t>(from, 255, to);
    case Scalar::u16:
      return convert_each<std::uint16_t>(from, 65535, to);
    case Scalar::f16:
      return HWY_DYNAMIC_DISPATCH(convert_halves)(from, to);
    case Scalar::f32:
      std::memcpy(to.data(), from, to.size_bytes());
      return;
    case Scalar::f64:
      return convert_each<double>(from, 1, to);
  }
}

void split_planes(ByteView rgb, std::span<std::uint8_t> planes) {
  HWY_DYNAMIC_DISPATCH(split_bytes)(rgb, planes);
}

void join_planes(std::span<const float> planes, std::span<float> rgb) {
  const std::size_t count = rgb.size() / 3;
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t c = 0; c < 3; ++c) rgb[3 * i + c] = planes[c * count + i];
  }
}

void transform_colors(Planes planes, std::size_t count, const std::array<Rgb, 3>& columns,
                      Rgb offset) {
  HWY_DYNAMIC_DISPATCH(transform_planes)(planes, count, columns, offset);
}

void scale_and_clamp(std::span<float> values, float factor) {
  HWY_DYNAMIC_DISPATCH(clamp_values)(values, factor);
}

void undo_logarithm(std::span<float> values) { HWY_DYNAMIC_DISPATCH(raise_values)(values); }

void undo_log_luminance(Planes planes, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(raise_luminance)(planes, count);
}

}  // namespace trama
#endif
