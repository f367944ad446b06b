#pragma once

#include <string>

#include "trama/core/bytes.h"

// How a catalogue knows that a material is up to date, without reading its capture's images.
namespace trama {

/// Whether the path is named as a list of photographs is: .lp, .csv, .tsv or .txt.
bool has_list_extension(const std::string& path);

/// ".wool.trama" and then `suffix`, in the folder of "wool.trama".
std::string hidden_beside(const std::string& path, const std::string& suffix);

/// A hash of `settings`, and of the names, sizes and times of change of a capture's files. For a
/// list of photographs, those are the list and the images that it names, wherever they lie. Throws
/// what opening the capture would, if its folder or its list cannot be read.
std::string capture_fingerprint(const std::string& capture_path, const std::string& settings);

/// Whether `material_path` is a sound material that was saved with this fingerprint.
bool is_up_to_date(const std::string& material_path, const std::string& fingerprint);

/// Writes the material, and then its fingerprint into a hidden file beside it. So the material has
/// the same bytes as one that was fitted alone.
void save_with_fingerprint(const std::string& material_path, ByteView material,
                           const std::string& fingerprint);

}  // namespace trama
