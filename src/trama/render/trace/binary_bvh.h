#pragma once

#include <cstdint>
#include <vector>

#include "trama/scene/geometry.h"

namespace trama {

/// A bounding volume hierarchy with two children a node, for a ray tracer other than Embree's own.
/// It is at most 64 deep.
struct BinaryBvh {
  struct Node {
    Bounds bounds;
    /// A leaf's first entry in `triangles`, or the first of two consecutive children.
    std::uint32_t first = 0;
    /// 0 unless it is a leaf.
    std::uint32_t triangle_count = 0;
  };
  /// The root is the first.
  std::vector<Node> nodes;
  std::vector<std::uint32_t> triangles;
};

/// Over the geometry's first `triangle_count` triangles, of which there must be some.
BinaryBvh build_binary_bvh(const Geometry& geometry, std::size_t triangle_count);

}  // namespace trama
