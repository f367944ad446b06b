#pragma once

#include "trama/capture/formats/image_set.h"

// Lists of images and their directions: an RTI `.lp` file, or a CSV from a user's own rig.
namespace trama {

struct ImageList {
  /// With the names as the list writes them.
  std::vector<ImageEntry> entries;
  /// Whether it has the columns of an `.lp` file: the x, y and z of a light.
  bool is_light_positions = false;
  /// What the columns were taken for.
  std::string columns;
};

/// Parses text from decode_text(). Throws FormatError, blaming `name` and a line, for a row that
/// cannot be read or could be read in two ways.
ImageList parse_image_list(std::string_view text, const std::string& name,
                           const Progress& progress);

/// Fills `set.entries` with the files of `set.files` that a list means. `list_folder` is where the
/// list lies in the set: empty, or ending in a slash. Files that are absent are left out, with a
/// warning.
void find_listed_images(const ImageList& list, const std::string& list_folder, ImageSet& set,
                        const Progress& progress);

}  // namespace trama
