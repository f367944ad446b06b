#pragma once

#include <map>

#include "trama/export/glb.h"
#include "trama/export/gltf/atlas.h"

// Turning any surface into a plain material whose inputs are images.
namespace trama::gltf_export {

/// The baked maps of measured materials.
class BakedMaterials {
 public:
  /// Bakes every measured material of the surfaces, each once.
  BakedMaterials(const std::vector<SurfacePtr>& surfaces, const GlbOptions& options,
                 const Progress& progress);

  /// A plain surface that looks like the material. Its anisotropy turns with the mapping.
  Surface surface(const MappedMaterial& mapped) const;

 private:
  /// Each is laid by the mesh's own coordinates.
  std::map<const Material*, Surface> surfaces_;
};

/// Replaces a measured material by its baked maps, unless the surface has a normal map or occlusion
/// of its own that would clash with theirs. Any other surface is returned as it is.
Surface with_maps(const Surface& surface, const BakedMaterials& baked);

/// Takes off each part of the atlas the decals that do not touch it. `surfaces` is for all parts.
void remove_unseen_decals(const Atlas& atlas, float time_s, std::vector<SurfacePtr>& surfaces,
                          const Progress& progress);

/// Paints the atlas, and returns a plain surface that reads it at the mesh's own coordinates.
/// `surfaces` is for all parts, and null for those to leave out. Anisotropy is lost, and emission
/// ends at 1.
Surface flatten(const Atlas& atlas, float time_s, const std::vector<SurfacePtr>& surfaces,
                const BakedMaterials& baked, const Progress& progress);

}  // namespace trama::gltf_export
