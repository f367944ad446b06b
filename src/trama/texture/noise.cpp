// Perlin noise (Perlin 1985 and 2002), and the fractal noise (fBm), turbulence, marble and flames
// that are made of it. The lattice is hashed with 32-bit integer arithmetic and no table, so that
// shaders/texture/procedures.glsl gets the same numbers.
#include "trama/texture/sources.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/texture/noise.cpp"
#include <hwy/foreach_target.h>

#include "trama/texture/geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

using Word = hn::Vec<hn::RebindToUnsigned<FloatTag>>;
using Point = std::array<Float, 4>;

/// The mean of |noise|, which stands in for an octave that is finer than the pixel.
constexpr float mean_magnitude = 0.245F;
/// Spreads the noise over -1...1. More gain gives more contrast, and clips more of the peaks.
constexpr float noise_gain = 1.6F;

HWY_INLINE Word words(std::uint32_t value) {
  return hn::Set(hn::RebindToUnsigned<FloatTag>(), value);
}

HWY_INLINE Int hash(Word h) {
  h = hn::Mul(hn::Xor(h, hn::ShiftRight<16>(h)), words(0x7FEB352DU));
  h = hn::Mul(hn::Xor(h, hn::ShiftRight<15>(h)), words(0x846CA68BU));
  return hn::BitCast(IntTag(), hn::Xor(h, hn::ShiftRight<16>(h)));
}

/// Between -1 and 1, and 0 at the lattice's points. Each byte of a point's hash is one component
/// of its gradient.
template <int dimensions>
Float lattice_noise(const Point& p, std::uint32_t seed) {
  constexpr std::array<std::uint32_t, 4> strides{0x8DA6B343U, 0xD8163841U, 0xCB1AB31FU,
                                                 0x165667B1U};
  Word origin = words(seed * 0x9E3779B9U);
  Point within{};
  Point eased{};
  for (int d = 0; d < dimensions; ++d) {
    const Word cell = hn::BitCast(hn::RebindToUnsigned<FloatTag>(), to_int(floor(p[d])));
    origin = hn::Add(origin, hn::Mul(cell, words(strides[d])));
    const Float t = within[d] = fract(p[d]);
    // Perlin's quintic has no jump in curvature, which bump would show.
    eased[d] = t * t * t * mul_add(mul_add(t, 6.0F, -15.0F), t, 10.0F);
  }
  Float sum = 0.0F;
  for (int corner = 0; corner < 1 << dimensions; ++corner) {
    std::uint32_t step = 0;
    for (int d = 0; d < dimensions; ++d) step += (corner >> d & 1) * strides[d];
    const Int bits = hash(hn::Add(origin, words(step)));
    Float weight = 1.0F;
    Float ramp = 0.0F;
    for (int d = 0; d < dimensions; ++d) {
      const bool is_far = (corner >> d & 1) != 0;
      const Float slope = to_float(hn::And(hn::ShiftRightSame(bits, 8 * d), ints(255))) - 127.5F;
      ramp = mul_add(slope, is_far ? within[d] - 1.0F : within[d], ramp);
      weight *= is_far ? eased[d] : 1.0F - eased[d];
    }
    sum = mul_add(weight, ramp, sum);
  }
  return clamp(sum * (noise_gain / 127.5F), -1.0F, 1.0F);
}

struct Octaves {
  /// The sums of noise(2^i x) / 2^i and of its magnitude.
  Float fractal;
  Float turbulence;
};

/// An octave fades to its mean as the pixel grows from a quarter to a half of its cell.
Octaves sum_octaves(Point p, Float pixel, bool has_time, int count, std::uint32_t seed) {
  Octaves sums{};
  float amplitude = 1;
  for (int octave = 0; octave < count; ++octave, amplitude /= 2) {
    const Float visible = saturate(2.0F - pixel * (4 / amplitude));
    Float noise = 0.0F;
    if (any(visible > 0.0F)) {
      const std::uint32_t stream = seed * 32 + octave;
      noise = has_time ? lattice_noise<4>(p, stream) : lattice_noise<3>(p, stream);
    }
    sums.fractal += noise * visible * amplitude;
    sums.turbulence += mix(mean_magnitude, abs(noise), visible) * amplitude;
    // The shift keeps the zeros of the octaves from meeting.
    for (Float& x : p) x = mul_add(x, 2.0F, 0.37F);
  }
  return sums;
}

void noise_lanes(const NoiseTexture& texture, const TexturePoints& points, const UvBatch* uv,
                 FloatBatch& values) {
  using enum NoiseTexture::Kind;
  const Solid& solid = texture.solid;
  const Placement& placement = solid.placement;
  for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
    Float3 p{};
    Float pixel;
    if (uv != nullptr) {
      const Footprint footprint = footprint_of(points, *uv, i);
      p = {load(&uv->u[i]), load(&uv->v[i]), 0.0F};
      pixel = max(footprint.width(), footprint.height());
    } else {
      p = axes_of(placement.axes).to_local(load(points.position, i) - broadcast(placement.center)) *
          (1 / placement.size_m);
      pixel = pixel_size_m(points, i) * (1 / placement.size_m);
    }
    const Octaves sums =
        sum_octaves({p.x, p.y, p.z, points.time_s * solid.speed}, pixel, solid.speed != 0,
                    texture.kind == noise ? 1 : solid.octaves, solid.seed);
    Float value;
    switch (texture.kind) {
      case noise:
      case fractal:
        value = saturate(0.5F + 0.5F * sums.fractal);
        break;
      case turbulence:
        value = sums.turbulence;
        break;
      case marble: {
        const Float turns = p.x * 0.5F + sums.turbulence * (texture.distortion / (2 * pi));
        value = 0.5F + 0.5F * sine_of_turns(turns) * saturate(2.0F - 2.0F * pixel);
        break;
      }
    }
    store(value, &values[i]);
  }
}

void flame_lanes(const FlameTexture& texture, const TexturePoints& points, const UvBatch& uv,
                 FloatBatch& distances, FloatBatch& glow) {
  const float time = points.time_s * texture.speed;
  for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
    const Float x = load(&uv.u[i]) * 2.0F - 1.0F;
    const Float y = saturate(1.0F - load(&uv.v[i]));
    const Footprint footprint = footprint_of(points, uv, i);
    const Float pixel = max(footprint.width(), footprint.height()) * 4.0F;
    const Octaves sums = sum_octaves({x * 2.0F, y * 2.5F - 2.5F * time, 0.5F, time + 0.5F}, pixel,
                                     true, flame_octaves, texture.seed);
    // The numbers below only shape the picture, and have no physical meaning.
    // The foot stands still, and the gas grows more restless as it rises.
    const Float unrest = (0.1F + y) * texture.distortion;
    const Float half_width = 1.9F * sqrt(y) * (1.0F - 0.85F * y) + 1e-3F;
    const Float distance = abs(x + 0.4F * unrest * sums.fractal) / half_width;
    store(distance + 0.45F * y + 0.7F * unrest * sums.turbulence, &distances[i]);
    // It dies out before the edges of its square.
    const Float margin = saturate(min(1.0F - abs(x), y) * 10.0F);
    store((1.0F - y) * smooth(margin), &glow[i]);
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(noise_lanes);
HWY_EXPORT(flame_lanes);

void draw_noise(const NoiseTexture& texture, const TexturePoints& points, const UvBatch* uv,
                FloatBatch& values) {
  TRAMA_DISPATCH(noise_lanes, points.simd)(texture, points, uv, values);
}

void shape_flame(const FlameTexture& texture, const TexturePoints& points, const UvBatch& uv,
                 FloatBatch& distances, FloatBatch& glow) {
  TRAMA_DISPATCH(flame_lanes, points.simd)(texture, points, uv, distances, glow);
}

}  // namespace trama
#endif
