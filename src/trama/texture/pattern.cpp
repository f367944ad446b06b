// Procedural patterns, each antialiased by a closed-form filter, and colour splines.
#include "trama/texture/sources.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/texture/pattern.cpp"
#include <hwy/foreach_target.h>

#include "trama/texture/geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

/// The mean, over an interval around x, of a wave that is 1 in the first half of each period and
/// -1 in the second. Its integral is a triangle wave.
HWY_INLINE Float square_wave(Float x, Float size) {
  x = fract(x);
  size = max(size, 1e-4F);
  const auto integral = [](Float to) HWY_ATTR { return -abs(fract(to) - 0.5F); };
  return clamp((integral(x + 0.5F * size) - integral(x - 0.5F * size)) / size, -1.0F, 1.0F);
}

/// What is left of a sine wave's amplitude after a Gaussian as wide as the interval.
HWY_INLINE Float contrast_left(Float size) { return exp(square(size) * (-pi * pi / 6)); }

HWY_INLINE Float figure_at(PatternTexture::Figure figure, Float u, Float v,
                           const Footprint& footprint) {
  using enum PatternTexture::Figure;
  const Float width = footprint.width();
  const Float height = footprint.height();
  switch (figure) {
    case checker:
      return 0.5F + 0.5F * square_wave(u, width) * square_wave(v, height);
    case stripes:
      return 0.5F + 0.5F * square_wave(u, width);
    case waves:
      return 0.5F + 0.5F * cosine_of_turns(u) * contrast_left(width);
    case dots: {
      const Float radius = norm({fract(u) - 0.5F, fract(v) - 0.5F, 0.0F});
      // The mound has a radius of 0.4, and so a mean of 0.3 * pi * 0.4^2.
      const Float mound = smooth(saturate(1.0F - radius * 2.5F));
      return mix(0.048F * pi, mound, contrast_left(max(width, height)));
    }
    case gradient:
      break;
  }
  return saturate(u);
}

void pattern_lanes(const PatternTexture& texture, const TexturePoints& points, const UvBatch& uv,
                   FloatBatch& values) {
  for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
    store(figure_at(texture.figure, load(&uv.u[i]), load(&uv.v[i]), footprint_of(points, uv, i)),
          &values[i]);
  }
}

void spline_lanes(const ColorSpline& spline, std::size_t count, const FloatBatch& positions,
                  RgbaBatch& values) {
  const std::vector<ColorStop>& stops = spline.stops;
  values.rgb.fill(stops[0].color);
  values.alpha.fill(stops[0].alpha);
  const std::array channels{&values.rgb.x, &values.rgb.y, &values.rgb.z, &values.alpha};
  for (std::size_t stop = 0; stop + 1 < stops.size(); ++stop) {
    const float start = stops[stop].position;
    const float end = stops[stop + 1].position;
    const auto cubics = segment_cubics(spline, stop);
    const bool is_step = spline.interpolation == ColorSpline::Interpolation::step || end <= start;
    for (std::size_t i = 0; i < padded(count); i += lane_count) {
      const Float x = load(&positions[i]);
      const Float t = is_step ? select(x >= end, Float(1.0F), Float(0.0F))
                              : saturate((x - start) * (1 / (end - start)));
      for (int c = 0; c < 4; ++c) {
        float* value = &(*channels[c])[i];
        const Float slope = mul_add(mul_add(cubics[c].z, t, cubics[c].y), t, cubics[c].x);
        // Rounding must not take a colour or an alpha below zero.
        store(max(mul_add(slope, t, load(value)), 0.0F), value);
      }
    }
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(pattern_lanes);
HWY_EXPORT(spline_lanes);

void draw_pattern(const PatternTexture& texture, const TexturePoints& points, const UvBatch& uv,
                  FloatBatch& values) {
  TRAMA_DISPATCH(pattern_lanes, points.simd)(texture, points, uv, values);
}

void follow_spline(const ColorSpline& spline, const TexturePoints& points,
                   const FloatBatch& positions, RgbaBatch& values) {
  TRAMA_DISPATCH(spline_lanes, points.simd)(spline, points.count, positions, values);
}

}  // namespace trama
#endif
