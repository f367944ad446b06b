#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "trama/core/progress.h"
#include "trama/scene/description.h"

namespace trama {

/// The `version` that scene files are written with. Every earlier one is read too.
inline constexpr int scene_file_version = 1;

/// Reads a TOML scene file, and finds the files that it names. Errors give the line and column.
SceneDescription read_scene_file(const std::string& path, const Progress& progress = {});
/// The same, for the text that the file at `path` would hold.
SceneDescription parse_scene(std::string_view text, const std::string& path,
                             const Progress& progress = {});

/// The text of a scene file at `path`. Paths are relative to its folder, and defaults left out.
std::string format_scene(const SceneDescription& description, const std::string& path);
/// Replaces the file whole or not at all.
void save_scene_file(const std::string& path, const SceneDescription& description);

/// A scene file's scene, a model by itself, a material on a draped cloth, or the built-in shape of
/// this name where there is no such file.
SceneDescription open_scene(const std::string& path, const Progress& progress = {});

/// Metres, from a number alone or one with a unit: "0.05", "50mm", "5 cm", "2in".
std::optional<float> parse_length(std::string_view text);

}  // namespace trama
