#pragma once

#include <string>

#include "trama/export/standard_maps.h"

namespace trama {

class OutputSet;

/// Adds base_color.png, normal.png, height.exr and the other maps, which must be for glTF's BRDF,
/// and the folder if need be.
void add_map_folder(OutputSet& files, const std::string& folder, const StandardMaps& maps);

struct U3mDetails {
  std::string name;
  std::string description;
  /// The width of one tile. It must be above 0.
  float width_mm = 0;
};

/// Writes U3M 1.1, with its images in a folder beside it: all of them or none. Throws RequestError
/// unless the maps are for the principled BRDF.
void write_u3m(const std::string& path, const StandardMaps& maps, const U3mDetails& details);

/// `name` with underscores for whatever some system does not allow in a file's name.
std::string portable_name(const std::string& name);

}  // namespace trama
