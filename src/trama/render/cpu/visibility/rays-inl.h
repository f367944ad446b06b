// Rays, sets of lanes and random numbers, on lanes.
#if defined(TRAMA_RENDER_CPU_RAYS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_RENDER_CPU_RAYS_INL_H
#undef TRAMA_RENDER_CPU_RAYS_INL_H
#else
#define TRAMA_RENDER_CPU_RAYS_INL_H
#endif

#include "trama/core/simd/lanes-inl.h"
#include "trama/render/cpu/visibility/rays.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// The members of a set among the points from `i` on.
HWY_INLINE Mask mask_of(LaneSet lanes, std::size_t i) {
  const LaneSet bits = lanes >> i & (lane(lane_count) - 1);
  return hn::LoadMaskBits(FloatTag(), reinterpret_cast<const std::uint8_t*>(&bits));
}
HWY_INLINE LaneSet lanes_of(Mask mask, std::size_t i) { return LaneSet{lane_bits(mask)} << i; }
HWY_INLINE Mask equal(Int a, std::int32_t b) {
  return hn::RebindMask(FloatTag(), hn::Eq(a, ints(b)));
}

HWY_INLINE Float3 load(const std::array<RayPacket::Floats, 3>& from, std::size_t i) {
  i %= packet_size;
  return {load(&from[0][i]), load(&from[1][i]), load(&from[2][i])};
}
HWY_INLINE void store(const Float3& value, std::array<RayPacket::Floats, 3>& to, std::size_t i) {
  i %= packet_size;
  store(value.x, &to[0][i]);
  store(value.y, &to[1][i]);
  store(value.z, &to[2][i]);
}

HWY_INLINE void set_rays(Rays& rays, std::size_t i, const Float3& origin, const Float3& direction,
                         Float far) {
  RayPacket& packet = rays.packet(i);
  i %= packet_size;
  store(origin, packet.origin, i);
  store(direction, packet.direction, i);
  store(0.0F, &packet.near[i]);
  store(far, &packet.far[i]);
  store(ints(no_hit), &packet.triangle[i]);
  store(ints(no_hit), &packet.geometry[i]);
}

using UintTag = hn::RebindToUnsigned<FloatTag>;
using Uint = hn::Vec<UintTag>;

HWY_INLINE Uint uints(std::uint32_t value) { return hn::Set(UintTag(), value); }

/// Units of 2^-32 as a number in [0, 1).
HWY_INLINE Float to_unit(Uint bits) {
  return to_float(hn::BitCast(IntTag(), hn::ShiftRight<8>(bits))) * 0x1p-24F;
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
