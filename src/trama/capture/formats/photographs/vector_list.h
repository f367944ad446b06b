#pragma once

#include "trama/capture/formats/image_set.h"

// Lists of light vectors that name no images, as photometric stereo's data sets have them.
namespace trama {

/// DiLiGenT's names for its lists.
inline constexpr std::string_view diligent_directions = "light_directions.txt";
inline constexpr std::string_view diligent_images = "filenames.txt";

/// The rows of a table that has three numbers on each line, or its columns if it has three lines.
/// A count, titles and comments may come before them. It is empty for a table that names images or
/// has no such row. Throws FormatError, blaming `name`, for a later line that is no vector.
std::vector<Vec3> parse_vector_list(std::string_view text, const std::string& name);

/// Gives the lights to the images that filenames.txt names, or else to those beside the list in the
/// order of their names. DiLiGenT's intensities and mask are taken too, if they are there.
void add_vector_images(const std::vector<Vec3>& lights, const std::string& list_name, ImageSet& set,
                       const Progress& progress);

}  // namespace trama
