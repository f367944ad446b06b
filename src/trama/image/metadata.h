#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

#include "trama/core/color.h"

namespace trama {

struct ColorProfile;

/// One of the eight ways to lay down a picture: rows and columns swap first, then it is mirrored.
struct Orientation {
  bool transpose = false;
  bool flip_x = false;
  bool flip_y = false;
  friend bool operator==(Orientation, Orientation) = default;
};

/// A camera's settings. Each is 0 where the file does not state it.
struct ExposureSettings {
  float time_s = 0;
  float f_number = 0;
  float iso = 0;
};

/// What an image file says about its pixels.
struct ImageMetadata {
  /// Null if the file states none that can be used.
  std::shared_ptr<const ColorProfile> profile;
  /// Why a profile that the file holds cannot be used, as in "is damaged".
  std::string profile_fault;
  /// What turns the stored pixels into the picture as it is shown.
  Orientation orientation;
  ExposureSettings exposure;
  /// Stored pixels to the inch, across and down, or 0.
  Vec2 dpi;
  /// The maker and model of the camera or scanner.
  std::string device;
  /// Whether the file has an exposure or a focal length, as cameras write and scanners do not.
  bool is_from_camera = false;
  /// Of a camera RAW file: the gains that the camera chose, with green at 1.
  std::optional<Rgb> white_balance;
};

}  // namespace trama
