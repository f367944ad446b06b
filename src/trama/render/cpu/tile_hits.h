#pragma once

#include "trama/render/cpu/tile_lists.h"

namespace trama::cpu {

/// The nearest hits of one tile's camera rays.
struct TileHits {
  struct alignas(64) Packet {
    RayPacket::Floats depth;
    RayPacket::Floats weight1;
    RayPacket::Floats weight2;
    RayPacket::Ints triangle;
  };
  /// A triangle, for pixels counted from the tile's corner.
  struct Prepared {
    /// As those of EdgePlanes, and positive inside.
    std::array<Vec3, 3> edges;
    Vec3 depths;
    std::int32_t triangle;
  };
  /// One of those, against the packet whose first pixel is (x, y).
  struct Test {
    std::uint16_t prepared;
    std::uint16_t x;
    std::uint16_t y;
  };
  static constexpr int across = Tiles::side / packet_side;

  void find(const TileLists& lists, const Tiles& tiles, std::size_t tile, SimdTarget simd);
  /// Records them in the camera's beam for the block whose first pixel is (x, y).
  void hand_to(Beam& beam, int x, int y, SimdTarget simd) const;

  std::array<std::array<Packet, across>, across> packets{};
  Vec3 depth_axis;
  /// Listing tests before running them leaves no branch that waits for a test's result.
  std::array<Prepared, 64> prepared{};
  std::array<Test, 512> tests{};
};

}  // namespace trama::cpu
