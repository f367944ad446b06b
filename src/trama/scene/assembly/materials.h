#pragma once

#include <map>
#include <string>

#include "trama/material/surface/surface.h"
#include "trama/scene/assembly/textures.h"

namespace trama {

/// The part that a material is assigned to, and how the material is mapped onto it.
struct MaterialPlacement {
  const MappingDescription& tiling;
  const Part& part;
  /// Whether the material may move this part.
  bool is_displaced = false;
};

/// Makes the materials of a description in which find_look_fault() finds nothing, with the edits of
/// the colourway that is shown.
class MaterialMaker {
 public:
  MaterialMaker(const SceneDescription& description, const Geometry& geometry, Assets& assets)
      : description_(description),
        geometry_(geometry),
        assets_(assets),
        textures_(description, assets) {}

  /// Throws RequestError, blaming `origin`, for a name that is not defined.
  const MaterialDescription& find(const std::string& name, const Origin& origin = {}) const;
  /// Loads and edits a material that has a file. If `is_displaced`, the mesh already has a
  /// relief's heights, so the material goes without its parallax.
  const MeasuredMaterialPtr& measured(const std::string& name, bool is_displaced = false);

  SurfacePtr surface(const std::string& name, const MaterialPlacement& placement);
  SurfacePtr with_decal(const SurfacePtr& base, const Decal& decal, const Part& part);
  /// How far a material moves the surface, in metres, before its level is taken off.
  Texture heights(const std::string& name, const MaterialPlacement& placement);

 private:
  /// The width of a tile in the scene. `material` may be null.
  float tile_width(const MappingDescription& tiling, const MeasuredMaterial* material) const;
  /// A mapping whose unit square is `width` across on the part.
  Mapping tiled(const MaterialPlacement& placement, float width) const;
  Mapping tiled(const MaterialPlacement& placement, const MeasuredMaterial& material) const;
  PlainMaterial plain(const PlainDescription& source, TextureUse use);
  void add_details(const MaterialDescription& source, TextureUse use, Surface& surface);

  const SceneDescription& description_;
  const Geometry& geometry_;
  Assets& assets_;
  TextureMaker textures_;
  std::map<std::pair<std::string, bool>, MeasuredMaterialPtr> measured_;
};

}  // namespace trama
