#pragma once

#include <span>
#include <vector>

#include "trama/scene/assembly/materials.h"

namespace trama {

/// Which assignment dresses each part.
struct Dressing {
  /// The objects' own, the scene's, the colourway's and the floor's, in that order.
  std::vector<Assignment> assignments;
  /// For each part, an index into them.
  std::vector<std::uint32_t> by_part;

  const Assignment& of(std::size_t part) const { return assignments[by_part[part]]; }
};

Dressing dress(const SceneDescription& description, const Geometry& geometry, bool has_floor);

/// What one build works with. `models` has one for each object.
struct Build {
  const SceneDescription& description;
  std::span<const ModelPtr> models;
  const StagePtr& stage;
  const Dressing& dressing;
  Assets& assets;
  MaterialMaker materials{description, *stage, assets};

  Fitting fitting(std::size_t part) const {
    return {dressing.of(part).tiling, stage->geometry->parts[part], stage->is_curved[part],
            description.settings.displacement && part != stage->floor};
  }
};

/// One for each part, with its decals.
std::vector<SurfacePtr> make_surfaces(Build& build, const Progress& progress);

/// The stage as the materials displace it: the same one if none does.
StagePtr displaced_stage(Build& build, const Progress& progress);

}  // namespace trama
