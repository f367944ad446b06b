#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "trama/scene/description.h"

namespace trama::cli {

/// A --material or a --floor, with the flags that follow it.
struct MaterialFlag {
  bool is_floor = false;
  std::string text;
  std::vector<std::function<void(SceneDescription&, Assignment&)>> changes;
};

/// The first entry has no text. It holds the flags that come before any --material or --floor, and
/// which therefore apply to all of them.
void apply_material_flags(std::span<const MaterialFlag> material_flags, SceneDescription& scene);

}  // namespace trama::cli
