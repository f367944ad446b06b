#pragma once

#include <span>
#include <vector>

#include "trama/scene/assembly/materials.h"

namespace trama {

/// Which assignment gives each part its material.
struct PartAssignments {
  /// The objects' own, the scene's, the colourway's and the floor's, in that order.
  std::vector<Assignment> assignments;
  /// For each part, an index into them.
  std::vector<std::uint32_t> by_part;

  const Assignment& of(std::size_t part) const { return assignments[by_part[part]]; }
};

PartAssignments assign_parts(const SceneDescription& description, const Geometry& geometry);

/// The state that the steps of one SceneBuilder::build() share. `models` has one for each object.
struct Build {
  const SceneDescription& description;
  std::span<const ModelPtr> models;
  const GeometryPtr& geometry;
  const PartAssignments& assigned;
  Assets& assets;
  MaterialMaker materials{description, *geometry, assets};

  MaterialPlacement placement(std::size_t part) const {
    return {assigned.of(part).tiling, geometry->parts[part],
            description.settings.displacement && part != geometry->floor};
  }
};

/// Makes a surface for each part, with its decals.
std::vector<SurfacePtr> make_surfaces(Build& build, const Progress& progress);

/// The geometry as the materials displace it: the same one if none does.
GeometryPtr displaced_geometry(Build& build, const Progress& progress);

}  // namespace trama
