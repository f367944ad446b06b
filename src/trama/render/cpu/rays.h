#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include "trama/core/batch.h"
#include "trama/core/simd.h"
#include "trama/render/camera_rays.h"
#include "trama/render/sequence.h"
#include "trama/scene/geometry.h"

namespace trama::cpu {

/// Some of a batch's points: bit i stands for point i.
using LaneSet = std::uint64_t;
static_assert(batch_size == 64);
inline constexpr LaneSet all_lanes = ~LaneSet{0};
constexpr LaneSet lane(std::size_t i) { return LaneSet{1} << i; }

template <typename Body>
void for_each_lane(LaneSet lanes, const Body& body) {
  for (; lanes != 0; lanes &= lanes - 1) body(static_cast<std::size_t>(std::countr_zero(lanes)));
}

/// Starts to bring an object into the second-level cache.
template <typename T>
void prefetch(const T& object) {
  for (std::size_t line = 0; line < sizeof(T); line += 64) {
    __builtin_prefetch(reinterpret_cast<const char*>(&object) + line, 0, 2);
  }
}

using IntBatch = Batch<std::int32_t>;

/// A batch is a block of 8 x 8 pixels, made of four packets of 4 x 4.
inline constexpr int block_side = 8;
inline constexpr int packet_side = 4;
inline constexpr std::size_t packet_size = 16;
constexpr int lane_x(std::size_t i) { return (i >> 2 & 4) + (i & 3); }
constexpr int lane_y(std::size_t i) { return (i >> 3 & 4) + (i >> 2 & 3); }

constexpr IntBatch lane_table(int (*coordinate)(std::size_t)) {
  IntBatch table{};
  for (std::size_t i = 0; i < batch_size; ++i) table[i] = coordinate(i);
  return table;
}

inline constexpr std::int32_t no_hit = -1;

/// Rays and their hits, laid out as Embree reads and writes them.
struct alignas(64) RayPacket {
  using Floats = std::array<float, packet_size>;
  using Ints = std::array<std::int32_t, packet_size>;

  RayPacket() { mask.fill(-1); }

  std::array<Floats, 3> origin{};
  Floats near{};
  std::array<Floats, 3> direction{};
  Floats time{};
  /// In lengths of the direction. A trace shortens it to the hit, or makes it negative if blocked.
  Floats far{};
  Ints mask{};
  std::array<Ints, 5> not_read{};
  /// The weights of the triangle's second and third corners.
  Floats weight1{};
  Floats weight2{};
  Ints triangle{};
  Ints geometry{};
  std::array<Ints, 2> instance{};
};

/// A batch of rays. Every number stays finite, whichever lanes are in use.
struct Rays {
  std::array<RayPacket, batch_size / packet_size> packets;

  RayPacket& packet(std::size_t i) { return packets[i / packet_size]; }
  const RayPacket& packet(std::size_t i) const { return packets[i / packet_size]; }

  Vec3 origin(std::size_t i) const { return get(packet(i).origin, i); }
  Vec3 direction(std::size_t i) const { return get(packet(i).direction, i); }
  float far(std::size_t i) const { return packet(i).far[i % packet_size]; }
  std::int32_t triangle(std::size_t i) const { return packet(i).triangle[i % packet_size]; }
  Vec2 weights(std::size_t i) const {
    return {packet(i).weight1[i % packet_size], packet(i).weight2[i % packet_size]};
  }

  void set(std::size_t i, Vec3 from, Vec3 along, float near, float far) {
    RayPacket& rays = packet(i);
    i %= packet_size;
    for (int axis = 0; axis < 3; ++axis) {
      rays.origin[axis][i] = from[axis];
      rays.direction[axis][i] = along[axis];
    }
    rays.near[i] = near;
    rays.far[i] = far;
    rays.triangle[i] = rays.geometry[i] = no_hit;
  }

 private:
  static Vec3 get(const std::array<RayPacket::Floats, 3>& from, std::size_t i) {
    i %= packet_size;
    return {from[0][i], from[1][i], from[2][i]};
  }
};

/// How a ray's origin and direction change over its footprint, across and down (Igehy 1999).
struct Differentials {
  /// If false, `origin` counts as zero and is not touched, which keeps it out of the cache.
  bool origin_moves = false;
  std::array<Vec3Batch, 2> origin{};
  std::array<Vec3Batch, 2> direction{};
};

/// Rays that carry light to pixels, or to the points of a light map.
struct Beam {
  Rays rays;
  Differentials differentials;
  /// Each pixel's row times 65,536 plus its column, from which its noise comes.
  IntBatch seeds{};
  /// Whether the rays hold their first hits already. Sight::find_seen() takes them, and clears
  /// this.
  bool is_traced = false;
};

/// The unit rays of the block whose first pixel is (x, y). `footprint` is in pixels.
void make_camera_beam(const CameraRays& camera, int x, int y, Vec2 jitter, float footprint,
                      Beam& beam, SimdTarget simd);
/// The same through the pixels' centres, without differentials.
void make_central_rays(const CameraRays& camera, int x, int y, Beam& beam, SimdTarget simd);

/// Those of `lanes` whose rays may pass through one of the boxes, between their ends.
LaneSet lanes_through(std::span<const Bounds> boxes, const Rays& rays, LaneSet lanes,
                      SimdTarget simd);

/// The sequence's point, scrambled for each seed: uniform in [0, 1), and stratified over samples.
void draw_random(const SequencePoint& point, const IntBatch& seeds, Vec3Batch& numbers,
                 SimdTarget simd);

}  // namespace trama::cpu
