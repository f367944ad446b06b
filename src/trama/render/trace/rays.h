#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "trama/core/simd/batch.h"

namespace trama {

/// Some of a batch's points: bit i stands for point i.
using LaneSet = std::uint64_t;
static_assert(batch_size == 64);
inline constexpr LaneSet all_lanes = ~LaneSet{0};
constexpr LaneSet lane(std::size_t i) { return LaneSet{1} << i; }

template <typename Body>
void for_each_lane(LaneSet lanes, const Body& body) {
  for (; lanes != 0; lanes &= lanes - 1) body(static_cast<std::size_t>(std::countr_zero(lanes)));
}

/// The length of a ray that has no end.
inline constexpr float endless = 1e30F;
/// The rays that Embree traces in one call.
inline constexpr std::size_t packet_size = 16;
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

}  // namespace trama
