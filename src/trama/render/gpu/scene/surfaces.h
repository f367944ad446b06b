#pragma once

#include "trama/render/gpu/scene/residents.h"
#include "trama/render/gpu/scene/table.h"
#include "trama/render/prepared/prepared_scene.h"

namespace trama::gpu {

/// What the kernels must do to shade a scene's surfaces.
struct ShadingNeeds {
  /// For each layer, from the lowest: the models that any part has there.
  std::vector<uint> layer_models;
  /// What the programs of opacity alone use. 0 if every surface is opaque.
  uint cutout_features = 0;

  bool uses(uint model) const {
    return std::ranges::any_of(layer_models, [&](uint models) { return (models & model) != 0; });
  }
};

/// Fills an empty table with the scene's parts, and with the layers that their surfaces flatten
/// into. Throws RequestError for a material that has no shader.
ShadingNeeds add_surfaces(const PreparedScene& prepared, MaterialPacker& packer,
                          Residents& residents, Table& table);

}  // namespace trama::gpu
