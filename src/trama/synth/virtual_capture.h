#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "trama/capture/capture.h"
#include "trama/core/progress.h"

namespace trama {

enum class VirtualSample { knit, corduroy, leather };

/// The names of the samples, in the order of VirtualSample.
std::vector<std::string> virtual_sample_names();

/// `count` of bonn_directions(), evenly spread and in their order. The first is the normal.
std::vector<Direction> some_bonn_directions(int count);

struct VirtualCaptureOptions {
  static constexpr int min_resolution = 4;
  static constexpr int max_resolution = 2048;

  VirtualSample sample = VirtualSample::knit;
  /// The side of the photographs. The sample is the same at every resolution.
  int resolution = 256;
  /// The dye. Each sample has its own default.
  std::optional<Rgb> color;
  /// The physical width to record. 0 is the sample's natural one.
  float width_mm = 0;
  /// Theta may be 85 degrees at most.
  std::vector<Direction> lights = bonn_directions();
  std::vector<Direction> views = bonn_directions();
};

/// What the sample really is, averaged over each texel as seen from above.
struct GroundTruth {
  /// In tile widths, above the plane to which the photographs are registered. The mean is 0.
  Image heights;
  /// Unit vectors: x to the right, y up the image.
  Image normals;
  Image diffuse;
  /// The weight of the Ward lobe, and the geometric mean of its two alphas.
  Image specular;
  Image roughness;
};

/// Photographs of modelled micro-geometry, which are rendered as they are read. They tile without
/// a seam, and do not depend on the number of threads.
class VirtualCapture : public Capture {
 public:
  virtual GroundTruth ground_truth() const = 0;
};

/// Throws RequestError for options out of range.
std::shared_ptr<const VirtualCapture> make_virtual_capture(const VirtualCaptureOptions& options,
                                                           const Progress& progress = {});

}  // namespace trama
