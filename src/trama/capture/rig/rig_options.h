#pragma once

#include <string>

namespace trama {

/// What the user knows of the lamps, and which corrections of a real rig's faults to leave out.
struct RigOptions {
  /// From the middle of the uncropped images to the lamps, in widths of those images. 0 follows the
  /// positions in the list, and takes the lamps as far away if there are none.
  float light_distance = 0;
  /// A capture of a plain matte card under the same lamps.
  std::string flat_field;
  /// Uses only the directions of the positions in a list.
  bool far_lights = false;
  bool keep_bad_frames = false;
  /// Ignores intensities and exposures, and estimates none.
  bool keep_brightness = false;
  bool keep_alignment = false;
  /// Without it no photograph is decoded on opening, and only what the files state is corrected.
  bool inspects = true;
  /// Set while a flat field is opened. It must show the lamps' strengths, whatever its list states.
  bool is_flat_field = false;
};

}  // namespace trama
