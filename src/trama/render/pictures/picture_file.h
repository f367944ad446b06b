#pragma once

#include <string>

#include "trama/core/progress.h"
#include "trama/image/image.h"
#include "trama/scene/settings.h"

namespace trama {

/// Throws if the file cannot be written, or if its format cannot hold what the settings ask for.
void require_picture_path(const std::string& path, const SceneSettings& settings);

/// Writes linear light with the settings' exposure, and with their tone map unless the file is an
/// .exr or .hdr. It warns if the picture is all black.
void write_picture(const std::string& path, Image light, const SceneSettings& settings,
                   const Progress& progress);

/// The number takes the place of the last run of # in the file's name, or follows its stem.
std::string frame_path(const std::string& path, int frame);

}  // namespace trama
