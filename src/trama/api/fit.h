#pragma once

#include "trama/api/material.h"
#include "trama/core/progress.h"

namespace trama {
class Capture;
}

// Public, and kept working in every release. Link trama::trama.
namespace trama::api {

struct OpenOptions {
  /// "srgb", "linear" or a gamma such as "2.2". Empty follows the format.
  std::string encoding;
  bool skip_bad_images = false;
  /// The sample's physical width. 0 keeps what the file says.
  float width_mm = 0;
  /// Reduces the photographs, in linear light, to at most this many texels a side. 0 keeps them
  /// all.
  int max_side = 0;
  /// How far the lamps are from the sample's centre, in image widths. 0 follows the capture's list.
  float light_distance = 0;
  /// The path of a capture of a plain card under the same lamps.
  std::string flat_field;
  /// Each of these turns off a correction, as the flag of that name does.
  bool far_lights = false;
  bool keep_bad_frames = false;
  bool keep_brightness = false;
  bool keep_alignment = false;
};

/// Photographs of a flat sample, read on demand. Copies are cheap.
class Capture {
 public:
  /// An archive, a folder, a list of images or a container, recognised by its content.
  static Capture open(const std::string& path, const OpenOptions& options = {},
                      const Progress& progress = {});
  /// Copies photographs that lie as [photograph][row][column][rgb], with a light and a view for
  /// each. Floats are linear and bytes are sRGB, unless the options say otherwise.
  static Capture from_images(std::span<const float> images, int width, int height,
                             std::span<const Angles> lights, std::span<const Angles> views,
                             const OpenOptions& options = {});
  static Capture from_images(std::span<const std::uint8_t> images, int width, int height,
                             std::span<const Angles> lights, std::span<const Angles> views,
                             const OpenOptions& options = {});

  int width() const;
  int height() const;
  float width_mm() const;
  /// The distinct directions.
  std::vector<Angles> lights() const;
  std::vector<Angles> views() const;

  /// The photograph or, between measured directions, a blend.
  Picture slice(Angles light, Angles view) const;

  /// For the library's own use.
  explicit Capture(std::shared_ptr<const trama::Capture> inner) : inner_(std::move(inner)) {}
  const trama::Capture& inner() const { return *inner_; }

 private:
  std::shared_ptr<const trama::Capture> inner_;
};

struct FitOptions {
  /// "spmm", "pyramid" or "relief".
  std::string model = "spmm";
  /// Budgets. 0 is the default of `trama fit`.
  std::uint64_t size_bytes = 0;
  std::uint64_t memory_bytes = 0;
  /// The most PCA components. A negative number chooses by the size.
  int components = -1;
};

/// Uses all cores. A capture that would exceed the memory budget is reduced, with a warning.
Material fit(const Capture& capture, const FitOptions& options = {}, const Progress& progress = {});

/// Over all texels, channels and photographs, on sRGB-encoded values clamped to 0...1. The
/// capture is reduced as it was for the fit.
double psnr_db(const Capture& capture, const Material& material, int components = -1,
               const Progress& progress = {});

}  // namespace trama::api
