#pragma once

#include "trama/render/cpu/visibility/triangle_bins.h"

namespace trama::cpu {

/// Finds the nearest hits of one bucket's camera rays by rasterising. Keep one for each thread.
struct Rasteriser {
  struct alignas(64) Packet {
    RayPacket::Floats depth;
    RayPacket::Floats weight1;
    RayPacket::Floats weight2;
    RayPacket::Ints triangle;
  };
  /// A triangle, for pixels counted from the bucket's corner.
  struct TriangleSetup {
    /// As those of EdgePlanes, and positive inside.
    std::array<Vec3, 3> edges;
    Vec3 depths;
    std::int32_t triangle;
  };
  /// One of those, against the packet whose first pixel is (x, y).
  struct Test {
    std::uint16_t setup;
    std::uint16_t x;
    std::uint16_t y;
  };
  static constexpr int across = Buckets::side / packet_side;

  void rasterise(const TriangleBins& bins, const Buckets& buckets, std::size_t bucket,
                 SimdTarget simd);
  /// Records the hits in the camera rays of the block whose first pixel is (x, y).
  void copy_hits(RayBatch& batch, int x, int y, SimdTarget simd) const;

  std::array<std::array<Packet, across>, across> packets{};
  Vec3 depth_axis;
  /// Listing tests before running them leaves no branch that waits for a test's result.
  std::array<TriangleSetup, 64> setups{};
  std::array<Test, 512> tests{};
};

}  // namespace trama::cpu
