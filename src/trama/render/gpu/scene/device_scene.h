#pragma once

#include "trama/render/gpu/device/ray_structure.h"
#include "trama/render/gpu/scene/surfaces.h"
#include "trama/render/prepared/prepared_scene.h"

namespace trama::gpu {

/// A light's shadow map in the heap.
struct ShadowViews {
  /// As shadow_map.glsl reads them.
  Block views;
  std::vector<Block> depths;
};

/// The prepared scene, with the places of its tables in the device's memory.
struct DeviceScene : PreparedScene {
  DeviceScene(PreparedScene prepared, Heap& heap)
      : PreparedScene(std::move(prepared)), residents(heap) {}

  Residents residents;
  /// The BVH: the driver's own where it has ray queries, and otherwise ours, in `tree`.
  std::shared_ptr<const RayStructure> structure;
  Block tree;
  std::shared_ptr<const Table> table;
  ShadingNeeds needs;
  Block light_lattices;
  Block light_samples;
  /// One for each light, empty where it has none.
  std::vector<ShadowViews> shadow_maps;
  /// Filled in with all that does not depend on the camera or the sample.
  FrameData frame{};
};

/// Uploads what `former`, which may be null, does not hold already. The result lacks its shadow
/// maps. Throws RequestError for a scene that is not whole.
DeviceScene upload_scene(Context& context, Heap& heap, MaterialPacker& packer, const Scene& scene,
                         const DeviceScene* former);

}  // namespace trama::gpu
