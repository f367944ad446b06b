// Generates camera rays, tests rays against boxes by the slab method, and gives each pixel its own
// random numbers by scrambling a shared sequence with a hash of the pixel.
#include "trama/render/cpu/visibility/rays.h"

#include "trama/render/sampling/sample_plan.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/render/cpu/visibility/rays.cpp"
#include <hwy/foreach_target.h>

#include "trama/render/cpu/visibility/rays-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

template <bool with_differentials>
void aim_camera(const CameraRays& given, int x, int y, Vec2 jitter, float footprint,
                cpu::RayBatch& batch) {
  const CameraRays camera = given;  // a copy, which the stores below cannot alias
  static constexpr cpu::IntBatch columns = cpu::lane_table(cpu::lane_x);
  static constexpr cpu::IntBatch rows = cpu::lane_table(cpu::lane_y);
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Int column = hn::Add(load(&columns[i]), ints(x));
    const Int row = hn::Add(load(&rows[i]), ints(y));
    store(hn::Add(hn::ShiftLeft<16>(row), column), &batch.seeds[i]);
    const Float across = to_float(column) + jitter.x;
    const Float down = to_float(row) + jitter.y;
    const Float3 origin = broadcast(camera.origin) + broadcast(camera.origin_dx) * across +
                          broadcast(camera.origin_dy) * down;
    const Float3 towards = broadcast(camera.direction) + broadcast(camera.direction_dx) * across +
                           broadcast(camera.direction_dy) * down;
    const Float to_unit_length = inverse_sqrt(dot(towards, towards));
    set_rays(batch.rays, i, origin, towards * to_unit_length, endless);
    if (!with_differentials) continue;

    // The part of a differential that lies along its ray cancels at the surface, so it is not
    // removed here.
    const Float spread = to_unit_length * footprint;

    store(broadcast(camera.direction_dx) * spread, batch.differentials.direction[0], i);
    store(broadcast(camera.direction_dy) * spread, batch.differentials.direction[1], i);
  }
  batch.differentials.origin_moves = with_differentials && camera.origin_dx != Vec3{};
  if (!batch.differentials.origin_moves) return;
  batch.differentials.origin[0].fill(trama::operator*(camera.origin_dx, footprint));
  batch.differentials.origin[1].fill(trama::operator*(camera.origin_dy, footprint));
}

void jittered_rays(const CameraRays& camera, int x, int y, Vec2 jitter, float footprint,
                   cpu::RayBatch& batch) {
  aim_camera<true>(camera, x, y, jitter, footprint, batch);
}

void central_rays(const CameraRays& camera, int x, int y, cpu::RayBatch& batch) {
  aim_camera<false>(camera, x, y, {0.5F, 0.5F}, 0, batch);
}

LaneSet pass_boxes(std::span<const Bounds> boxes, const Rays& rays, LaneSet lanes) {
  LaneSet passing = 0;
  for (std::size_t first = 0; first < batch_size; first += lane_count) {
    const RayPacket& packet = rays.packet(first);
    const std::size_t i = first % packet_size;
    // A ray along a side gets a huge distance to it, never a NaN.
    const auto per_step = [](Float step) HWY_ATTR {
      return reciprocal(select(abs(step) > 1e-18F, step, 1e-18F));
    };
    const Float3 origin = load(packet.origin, i);
    const Float3 direction = load(packet.direction, i);
    const Float3 scale{per_step(direction.x), per_step(direction.y), per_step(direction.z)};
    for (const Bounds& box : boxes) {
      const Float3 low = (broadcast(box.low) - origin) * scale;
      const Float3 high = (broadcast(box.high) - origin) * scale;
      const Float enters = max(max(min(low.x, high.x), min(low.y, high.y)),
                               max(min(low.z, high.z), load(&packet.near[i])));
      const Float leaves = min(min(max(low.x, high.x), max(low.y, high.y)),
                               min(max(low.z, high.z), load(&packet.far[i])));
      // The allowance is well above the rounding of these distances.
      passing |= lanes_of(enters * 0.9999F <= leaves, first);
    }
  }
  return passing & lanes;
}

/// Thirty-two well-mixed bits for each seed, by Wellons's lowbias32 hash.
HWY_INLINE Uint hash_seeds(const cpu::IntBatch& seeds, std::size_t i, std::uint32_t salt) {
  Uint x = hn::Xor(hn::BitCast(UintTag(), load(&seeds[i])), uints(salt));
  x = hn::Mul(hn::Xor(x, hn::ShiftRight<16>(x)), uints(0x7FEB352DU));
  x = hn::Mul(hn::Xor(x, hn::ShiftRight<15>(x)), uints(0x846CA68BU));
  return hn::Xor(x, hn::ShiftRight<16>(x));
}

void random_numbers(const SequencePoint& point, const cpu::IntBatch& seeds, Vec3Batch& numbers) {
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const auto draw = [&](std::uint32_t coordinate, std::uint32_t axis) HWY_ATTR {
      return to_unit(hn::Xor(hash_seeds(seeds, i, point.salt * axis), uints(coordinate)));
    };
    store({draw(point.x, 1), draw(point.y, 3), draw(point.z, 5)}, numbers, i);
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(jittered_rays);
HWY_EXPORT(central_rays);
HWY_EXPORT(pass_boxes);
HWY_EXPORT(random_numbers);

void cpu::make_camera_rays(const CameraRays& camera, int x, int y, Vec2 jitter, float footprint,
                           RayBatch& batch, SimdTarget simd) {
  TRAMA_DISPATCH(jittered_rays, simd)(camera, x, y, jitter, footprint, batch);
}

void cpu::make_central_rays(const CameraRays& camera, int x, int y, RayBatch& batch,
                            SimdTarget simd) {
  TRAMA_DISPATCH(central_rays, simd)(camera, x, y, batch);
}

LaneSet cpu::lanes_through(std::span<const Bounds> boxes, const Rays& rays, LaneSet lanes,
                           SimdTarget simd) {
  return TRAMA_DISPATCH(pass_boxes, simd)(boxes, rays, lanes);
}

void cpu::draw_random(const SequencePoint& point, const IntBatch& seeds, Vec3Batch& numbers,
                      SimdTarget simd) {
  TRAMA_DISPATCH(random_numbers, simd)(point, seeds, numbers);
}

}  // namespace trama
#endif
