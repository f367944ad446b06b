// Arithmetic on SIMD lanes that reads like scalar code. A formula written with these types is
// compiled once for each target, the single-lane one included. color_simd.cpp shows the pattern.
#if defined(TRAMA_CORE_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_CORE_LANES_INL_H
#undef TRAMA_CORE_LANES_INL_H
#else
#define TRAMA_CORE_LANES_INL_H
#endif

#include <hwy/highway.h>

#include "trama/core/simd/batch.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::ScalableTag<float>;
using IntTag = hn::RebindToSigned<FloatTag>;
using Int = hn::Vec<IntTag>;
using Mask = hn::Mask<FloatTag>;

inline constexpr std::size_t lane_count = hn::MaxLanes(FloatTag());

/// A float in each lane. A plain float converts to it.
struct Float {
  hn::Vec<FloatTag> raw;

  HWY_INLINE Float() : raw(hn::Zero(FloatTag())) {}
  HWY_INLINE Float(float value) : raw(hn::Set(FloatTag(), value)) {}
  HWY_INLINE Float(hn::Vec<FloatTag> lanes) : raw(lanes) {}
};

HWY_INLINE Float load(const float* from) { return hn::LoadU(FloatTag(), from); }
HWY_INLINE Int load(const std::int32_t* from) { return hn::LoadU(IntTag(), from); }
HWY_INLINE void store(Float value, float* to) { hn::StoreU(value.raw, FloatTag(), to); }
HWY_INLINE void store(Int value, std::int32_t* to) { hn::StoreU(value, IntTag(), to); }
HWY_INLINE Float gather(const float* base, Int index) {
  return hn::GatherIndex(FloatTag(), base, index);
}
HWY_INLINE Int ints(std::int32_t value) { return hn::Set(IntTag(), value); }
HWY_INLINE Float to_float(Int value) { return hn::ConvertTo(FloatTag(), value); }
/// Rounds towards zero.
HWY_INLINE Int to_int(Float value) { return hn::ConvertTo(IntTag(), value.raw); }

/// Rounds to the nearest, for magnitudes below 2^22. It takes a third of the instructions of
/// to_int(), which must saturate.
HWY_INLINE Int nearest_int(Float value) {
  const Float big = 0x1.8p23F;
  return hn::Sub(hn::BitCast(IntTag(), hn::Add(value.raw, big.raw)),
                 hn::BitCast(IntTag(), big.raw));
}

HWY_INLINE Float operator+(Float a, Float b) { return hn::Add(a.raw, b.raw); }
HWY_INLINE Float operator-(Float a, Float b) { return hn::Sub(a.raw, b.raw); }
HWY_INLINE Float operator*(Float a, Float b) { return hn::Mul(a.raw, b.raw); }
HWY_INLINE Float operator/(Float a, Float b) { return hn::Div(a.raw, b.raw); }
HWY_INLINE Float operator-(Float a) { return hn::Neg(a.raw); }
HWY_INLINE Float& operator+=(Float& a, Float b) { return a = a + b; }
HWY_INLINE Float& operator*=(Float& a, Float b) { return a = a * b; }
HWY_INLINE Mask operator<(Float a, Float b) { return hn::Lt(a.raw, b.raw); }
HWY_INLINE Mask operator>(Float a, Float b) { return hn::Gt(a.raw, b.raw); }
HWY_INLINE Mask operator<=(Float a, Float b) { return hn::Le(a.raw, b.raw); }
HWY_INLINE Mask operator>=(Float a, Float b) { return hn::Ge(a.raw, b.raw); }
HWY_INLINE Mask operator&(Mask a, Mask b) { return hn::And(a, b); }
HWY_INLINE Mask operator|(Mask a, Mask b) { return hn::Or(a, b); }
HWY_INLINE Mask operator!(Mask a) { return hn::Not(a); }

HWY_INLINE bool any(Mask mask) { return !hn::AllFalse(FloatTag(), mask); }
HWY_INLINE bool all(Mask mask) { return hn::AllTrue(FloatTag(), mask); }
/// The lowest `count` lanes, or all of them.
HWY_INLINE Mask first_lanes(std::size_t count) {
  return hn::FirstN(FloatTag(), std::min(count, lane_count));
}
/// Bit i is set where lane i is.
HWY_INLINE std::uint32_t lane_bits(Mask mask) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(FloatTag(), mask, bytes.data());
  return bytes[0] | bytes[1] << 8;
}
HWY_INLINE Float select(Mask mask, Float yes, Float no) {
  return hn::IfThenElse(mask, yes.raw, no.raw);
}
HWY_INLINE Int select(Mask mask, Int yes, Int no) {
  return hn::IfThenElse(hn::RebindMask(IntTag(), mask), yes, no);
}
HWY_INLINE float sum_lanes(Float a) { return hn::GetLane(hn::SumOfLanes(FloatTag(), a.raw)); }

HWY_INLINE Float min(Float a, Float b) { return hn::Min(a.raw, b.raw); }
HWY_INLINE Float max(Float a, Float b) { return hn::Max(a.raw, b.raw); }
HWY_INLINE Float clamp(Float a, Float low, Float high) { return min(max(a, low), high); }
HWY_INLINE Float saturate(Float a) { return clamp(a, 0.0F, 1.0F); }
HWY_INLINE Float abs(Float a) { return hn::Abs(a.raw); }
HWY_INLINE Float floor(Float a) { return hn::Floor(a.raw); }
HWY_INLINE Float fract(Float a) { return a - floor(a); }
HWY_INLINE Float sqrt(Float a) { return hn::Sqrt(a.raw); }
HWY_INLINE Float square(Float a) { return a * a; }
HWY_INLINE Float mul_add(Float a, Float b, Float c) { return hn::MulAdd(a.raw, b.raw, c.raw); }
HWY_INLINE Float mix(Float a, Float b, Float t) { return mul_add(b - a, t, a); }

/// 1 / a to about 7 digits, for finite a other than 0. Division does not pipeline; this does.
HWY_INLINE Float reciprocal(Float a) {
#if HWY_TARGET == HWY_SCALAR || !HWY_ARCH_X86
  return 1.0F / a;
#else
  const Float guess = hn::ApproximateReciprocal(a.raw);
  return guess * (2.0F - a * guess);
#endif
}

/// 1 / sqrt(a) to about 7 digits, for a > 0.
HWY_INLINE Float inverse_sqrt(Float a) {
#if HWY_TARGET == HWY_SCALAR || !HWY_ARCH_X86
  return 1.0F / sqrt(a);
#else
  const Float guess = hn::ApproximateReciprocalSqrt(a.raw);
  return guess * (1.5F - 0.5F * a * guess * guess);
#endif
}

/// 2^x with a relative error below 4e-6, where that is a normal float.
HWY_INLINE Float unclamped_exp2(Float x) {
  const Float whole = floor(x);
  const Float f = x - whole;
  Float p = mul_add(f, 0.01342668F, 0.05224249F);
  p = mul_add(p, f, 0.24128022F);
  p = mul_add(p, f, 0.69304484F);
  p = mul_add(p, f, 1.0F);
  const Int bits = hn::Add(hn::BitCast(IntTag(), p.raw), hn::ShiftLeft<23>(nearest_int(whole)));
  return hn::BitCast(FloatTag(), bits);
}

/// Clamping x keeps products of results from turning denormal, which is slow.
HWY_INLINE Float exp2(Float x) { return unclamped_exp2(clamp(x, -60.0F, 60.0F)); }

/// log2(x) for x > 0, with an error below 5e-6 that vanishes at x = 1.
HWY_INLINE Float log2(Float x) {
  const Int bits = hn::BitCast(IntTag(), x.raw);
  // Splits x into 2^exponent and a mantissa between sqrt(1/2) and sqrt(2).
  const Int exponent = hn::ShiftRight<23>(hn::Sub(bits, ints(0x3F3504F3)));
  const Float f = Float(hn::BitCast(FloatTag(), hn::Sub(bits, hn::ShiftLeft<23>(exponent)))) - 1.0F;
  Float p = mul_add(f, -0.20619105F, 0.31819991F);
  p = mul_add(p, f, -0.36649170F);
  p = mul_add(p, f, 0.47981186F);
  p = mul_add(p, f, -0.72120979F);
  p = mul_add(p, f, 1.44270162F);
  return mul_add(p, f, to_float(exponent));
}

HWY_INLINE Float exp(Float x) { return exp2(x * std::numbers::log2e_v<float>); }
/// For x >= 0. A zero x gives a tiny result, not an exact zero.
HWY_INLINE Float pow(Float x, Float y) { return exp2(log2(max(x, 1e-30F)) * y); }

HWY_INLINE Float srgb_encode(Float linear) {
  const Float curve = unclamped_exp2(log2(linear) * (1 / 2.4F));
  return select(linear > 0.0031308F, curve * 1.055F - 0.055F, linear * 12.92F);
}

HWY_INLINE Float srgb_decode(Float encoded) {
  const Float power = log2(mul_add(encoded, 1 / 1.055F, 0.055F / 1.055F)) * 2.4F;
  return select(encoded > 0.04045F, unclamped_exp2(min(power, 60.0F)), encoded * (1 / 12.92F));
}

/// A vector or a colour in each lane.
struct Float3 {
  Float x;
  Float y;
  Float z;
};

HWY_INLINE Float3 broadcast(Vec3 a) { return {a.x, a.y, a.z}; }
HWY_INLINE Float3 load(const Vec3Batch& from, std::size_t i) {
  return {load(&from.x[i]), load(&from.y[i]), load(&from.z[i])};
}
HWY_INLINE void store(const Float3& value, Vec3Batch& to, std::size_t i) {
  store(value.x, &to.x[i]);
  store(value.y, &to.y[i]);
  store(value.z, &to.z[i]);
}
HWY_INLINE Float3 operator+(const Float3& a, const Float3& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
HWY_INLINE Float3 operator-(const Float3& a, const Float3& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
HWY_INLINE Float3 operator-(const Float3& a) { return {-a.x, -a.y, -a.z}; }
HWY_INLINE Float3 operator*(const Float3& a, const Float3& b) {
  return {a.x * b.x, a.y * b.y, a.z * b.z};
}
HWY_INLINE Float3 operator*(const Float3& a, Float s) { return {a.x * s, a.y * s, a.z * s}; }
HWY_INLINE Float3& operator+=(Float3& a, const Float3& b) { return a = a + b; }
HWY_INLINE Float dot(const Float3& a, const Float3& b) {
  return mul_add(a.x, b.x, mul_add(a.y, b.y, a.z * b.z));
}
HWY_INLINE Float3 cross(const Float3& a, const Float3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
/// A vector with no length stays zero.
HWY_INLINE Float3 normalize(const Float3& a) { return a * inverse_sqrt(max(dot(a, a), 1e-30F)); }
HWY_INLINE Float3 select(Mask mask, const Float3& yes, const Float3& no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y), select(mask, yes.z, no.z)};
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
