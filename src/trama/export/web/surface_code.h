#pragma once

#include "trama/export/web/texture_code.h"
#include "trama/material/measured_material.h"
#include "trama/render/prepared/prepared_scene.h"

namespace trama::web {

/// One drawing of a part.
struct Pass {
  /// A file of web/shaders/.
  std::string shader;
  /// What goes into it at `#pragma surface`, after the declarations of `inputs`.
  std::string code;
  TextureCode inputs;
  /// What it shades, if either. They live as long as the scene.
  MeasuredMaterialPtr measured;
  const PlainMaterial* plain = nullptr;
};

/// The pass for a part's depth, and then one for each material that its surface mixes. Throws
/// RequestError for a material that is neither plain nor measured.
std::vector<Pass> passes_for(const MaterialBinding& binding, Vec3 center, float time_s);

}  // namespace trama::web
