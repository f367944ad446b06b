#pragma once

#include <span>

#include "trama/material/surface/surface.h"
#include "trama/scene/assembly/assets.h"

namespace trama {

/// One of a model's own materials, on one kind of mesh.
struct OwnMaterial {
  ModelPtr model;
  std::uint32_t index = 0;
  bool has_vertex_colors = false;
  /// See ensure_uvs(): the UVs that the file gave are then the second ones.
  bool has_projected_uvs = false;
};

/// Decodes the images of all the materials at once, and each only once.
std::vector<SurfacePtr> make_own_surfaces(std::span<const OwnMaterial> materials, Assets& assets,
                                          const Progress& progress);

}  // namespace trama
