#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "cli/material_flags.h"
#include "trama/scene/scene.h"

// The SCENE argument and its flags, for every command that takes a scene.
namespace trama::cli {

struct SceneOptions {
  /// A scene file, a model, a material or a shape. Empty if it is optional and was not given.
  std::string scene;
  /// What the flags do to the scene's description, in order.
  std::vector<std::function<void(SceneDescription&)>> changes;
  std::vector<MaterialFlag> material_flags{1};
  std::string save_path;
};

/// Adds SCENE and the flags. The result lives as long as the command.
SceneOptions& add_scene_options(Command& command, bool is_scene_required = true);

/// Opens SCENE and applies the flags. It also saves the result, if --save-scene asks for that.
/// `defaults` take the place of the usual settings, unless SCENE is a scene file.
SceneDescription load_description(const SceneOptions& options, const Progress& progress,
                                  const SceneSettings& defaults = {});

/// Loads the description as above, and builds the scene from it.
Scene load_scene(const SceneOptions& options, const Progress& progress,
                 const SceneSettings& defaults = {});

}  // namespace trama::cli
