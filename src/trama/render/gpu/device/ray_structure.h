#pragma once

#include "trama/render/gpu/device/context.h"
#include "trama/scene/geometry.h"

namespace trama::gpu {

/// What ray queries search: acceleration structures that the driver builds.
class RayStructure {
 public:
  /// Of the geometry's first `triangle_count` triangles.
  RayStructure(Context& context, const Geometry& geometry, std::size_t triangle_count);

  VkAccelerationStructureKHR top() const { return levels_.back().handle.get(); }

 private:
  struct Level {
    Buffer buffer;
    Owned<VkAccelerationStructureKHR> handle;
  };

  void build(Context& context, const VkAccelerationStructureGeometryKHR& input,
             std::uint32_t count);

  /// One for each batch of triangles, and then the one over them all.
  std::vector<Level> levels_;
};

}  // namespace trama::gpu
