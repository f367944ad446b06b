#pragma once

#include "trama/render/gpu/ray_structure.h"
#include "trama/render/gpu/surfaces.h"

namespace trama::gpu {

/// A light's shadow map in the heap.
struct ShadowViews {
  /// As shadow_map.glsl reads them.
  Block views;
  std::vector<Block> depths;
};

/// A scene as the device holds it.
struct DeviceScene {
  Scene scene;
  Residents residents;
  /// Of the triangles that rays can meet, which leave out a floor that catches shadows.
  std::size_t triangle_count = 0;
  /// Rays search the one with ray queries, and the other without.
  std::shared_ptr<const RayStructure> structure;
  Block tree;
  std::shared_ptr<const Table> table;
  ShadingNeeds needs;
  Block light_lattices;
  Block light_samples;
  /// One for each light, empty where it has none.
  std::vector<ShadowViews> shadow_maps;
  /// With all that does not depend on the camera or the sample.
  FrameData frame{};
};

/// Uploads what `former`, which may be null, does not hold already. The result lacks its shadow
/// maps. Throws RequestError for a scene that is not whole.
DeviceScene upload_scene(Context& context, Heap& heap, MaterialPacker& packer, const Scene& scene,
                         const DeviceScene* former);

}  // namespace trama::gpu
