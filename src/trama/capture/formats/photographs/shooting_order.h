#pragma once

#include <string>
#include <vector>

// Orders photographs by their names, where no list names them.
namespace trama {

/// "shot 9" comes before "shot 10", and IMG_9999 before IMG_0001 where a camera's counter has
/// rolled over.
std::vector<std::string> in_shooting_order(std::vector<std::string> names);

/// Whether the names are the same but for a counter that goes up by one.
bool are_consecutive(const std::vector<std::string>& names);

/// Cameras save a shot in two formats, and RAW files lie beside what was developed from them. Of
/// names that differ only in their extensions, this keeps the images with the best twin_rank().
/// Other files are all kept.
std::vector<std::string> without_twins(std::vector<std::string> names);
/// 0 for JPEG, TIFF and the like, 1 for WebP and HEIC, and 2 for camera RAW.
int twin_rank(const std::string& name);

}  // namespace trama
