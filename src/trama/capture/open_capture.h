#pragma once

#include <memory>
#include <optional>
#include <string>

#include "trama/capture/capture.h"
#include "trama/capture/rig/rig_options.h"
#include "trama/core/progress.h"
#include "trama/image/raster.h"

namespace trama {

/// What the three stored channels are.
enum class Channels { rgb, bgr, xyz };

/// A rectangle of texels, from the top left.
struct Crop {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
};

/// An edge of the image, counter-clockwise.
enum class Side { right, up, left, down };

/// Where in the image a file's phi = 0 and phi = 90 point. They must be at a right angle.
struct Axes {
  Side phi_0 = Side::right;
  Side phi_90 = Side::up;
  friend bool operator==(Axes, Axes) = default;
};

/// Overrides for what a capture's files do not say. What is left unset follows the format, and
/// CaptureInfo::findings tells what was chosen.
struct CaptureOptions {
  Encoding encoding;
  std::optional<Channels> channels;
  /// Multiplies the linear values.
  std::optional<float> scale;
  /// Whether the stored values include the light's cosine. If not, it is multiplied in.
  std::optional<bool> cosine_included;
  /// Turns or mirrors the images. The directions stay as they are.
  Orientation orientation;
  /// Turns or mirrors the directions. The images stay as they are.
  Axes axes;
  /// Whether the mask of a sparse BDI file runs along rows. Bonn's reader takes it by columns.
  bool mask_by_rows = false;
  RigOptions rig;
  /// The physical width of the turned images, before the crop. 0 keeps what the file says.
  float width_mm = 0;
  /// Taken after the images are turned.
  std::optional<Crop> crop;
  /// Reduces the crop, in linear light, to at most this many texels a side. 0 keeps them all.
  int max_side = 0;
  /// Decodes every image while opening, and leaves out with a warning those that are damaged, of
  /// another size, or repeat another's directions. Otherwise they are errors.
  bool skip_bad_images = false;
  /// Decodes every image while opening, so that one error names all that are damaged.
  bool check_images = false;
  /// The flags that the user gave. They win over a material's record even with a default value.
  std::vector<std::string> stated_flags;
};

/// Opens an archive, a folder, a list of images or a container, recognised by its content. It
/// corrects a rig's faults (rig/rig.h), for which it decodes a small set of photographs once.
/// Damage behind an image's header is an error only when that image is read.
std::shared_ptr<const Capture> open_capture(const std::string& path,
                                            const CaptureOptions& options = {},
                                            const Progress& progress = {});

}  // namespace trama
