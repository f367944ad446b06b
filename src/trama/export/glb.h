#pragma once

#include <functional>
#include <string>

#include "trama/export/standard_maps.h"
#include "trama/scene/scene.h"

namespace trama {

/// The scene's parts in other materials.
struct SceneVariant {
  std::string name;
  /// As Scene::surfaces.
  std::vector<SurfacePtr> surfaces;
};

struct GlbOptions {
  /// They become KHR_materials_variants.
  std::vector<SceneVariant> variants;
  /// The side of the images that hold what glTF cannot express: decals, masks, bump and procedures.
  int atlas_size = 2048;
  /// As MapOptions::sharpness.
  float sharpness = MapOptions().sharpness;
  /// Called once for each measured material, when it has been baked.
  std::function<void(const MeasuredMaterial&, const StandardMaps&)> on_baked;
};

/// The scene's objects and camera as binary glTF. Its floor and lights are left out. Throws
/// RequestError for a variant with another number of parts, and LimitError past 4 GB.
Bytes encode_glb(const Scene& scene, const GlbOptions& options = {}, const Progress& progress = {});

}  // namespace trama
