#pragma once

#include "trama/export/web/texture_code.h"
#include "trama/render/prepared/prepared_scene.h"

namespace trama::web {

/// One drawing of a part.
struct Pass {
  /// A file of web/shaders/.
  std::string shader;
  /// What goes into it at `#pragma surface`, after the declarations of `inputs`.
  std::string code;
  TextureCode inputs;
  /// Null unless it shades a measured material.
  MeasuredMaterialPtr measured;
  /// Whether it shades a perfect mirror, whose rays the page cannot trace.
  bool is_mirror = false;
};

/// The pass for a part's depth, and then one for each layer of its surface. `center` is the page's
/// origin.
std::vector<Pass> passes_for(const MaterialBinding& binding, Vec3 center, float time_s);

}  // namespace trama::web
