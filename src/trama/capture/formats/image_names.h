#pragma once

#include "trama/capture/reading/source.h"

// The names of a capture's images.
namespace trama {

/// Finds `tl`, `pl`, `tv` and `pv` in a file's name, each before a decimal number, in any order
/// and letter case and with anything between them. Those that the name lacks may come from its
/// folders.
std::optional<DirectionPair> angles_in_name(std::string_view path);

/// "tv030_pv090/tl015 pl060 tv030 pv090", with decimals where the angles have them.
std::string name_for_angles(DirectionPair pair);

/// Whether the name is exactly as UTIA writes it: "tl015_pl000_tv000_pv000" and an extension.
bool is_utia_name(const std::string& path);

/// Whether the name ends as an image's does, be it of a format that trama reads or not.
bool has_image_extension(std::string_view name);
/// Whether it ends as that of an image that trama reads.
bool has_readable_extension(std::string_view name);
/// Whether it ends as that of a file that holds a whole capture.
bool has_container_extension(std::string_view name);

}  // namespace trama
