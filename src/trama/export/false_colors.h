#pragma once

#include <memory>
#include <vector>

#include "trama/core/progress.h"
#include "trama/material/measured_material.h"
#include "trama/scene/scene.h"

namespace trama {

/// Only a mixture has clusters, lobes and a residual.
enum class MaterialView {
  shaded,
  /// As a normal map stores them.
  normals,
  /// From dark blue for the lowest to yellow for the highest.
  height,
  clusters,
  lobes,
  /// What the residual adds to the lobes' sRGB values, doubled, around middle grey.
  residual,
  /// The material in grey, tinted blue for the finest level, then cyan, green, yellow, orange, red
  /// and purple.
  level_of_detail,
};

/// Shows what measured materials are made of. Normals and heights take seconds to find, unless the
/// material is a relief, so it keeps those of the last few. Use it from one thread at a time.
class FalseColors {
 public:
  /// The scene with its measured materials in false colours, or in grey if they lack the view. Only
  /// the CPU renderer draws it.
  Scene apply(Scene scene, MaterialView view, const Progress& progress = {});

  /// As slice() of the material. Throws RequestError if it lacks the view.
  Image slice(const MeasuredMaterialPtr& material, MaterialView view, Direction light,
              Direction eye, const ShadingOptions& options = {}, float lod = 0,
              const Progress& progress = {});

 private:
  struct Maps {
    MeasuredMaterialPtr source;
    std::shared_ptr<const Image> normals;
    std::shared_ptr<const Image> heights;
  };

  /// The colour of each texel, or null for a view that depends on the light.
  std::shared_ptr<const Image> map_for(const MeasuredMaterialPtr& material, MaterialView view,
                                       const Progress& progress);
  /// Finds the normals and heights, unless they are kept from an earlier call.
  const Maps& shape_maps(const MeasuredMaterialPtr& material, const Progress& progress);

  std::vector<Maps> maps_;
};

}  // namespace trama
