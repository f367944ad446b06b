#pragma once

#include "trama/fit/measures/compare.h"

namespace trama {

/// One photograph beside what the material shows for it.
struct ShotExample {
  std::size_t shot = 0;
  /// The middles of the pictures, up to 512 x 512. The scores are of the whole pictures.
  Image photograph;
  Image reconstruction;
  double ssim = 0;
  double ciede2000 = 0;
};

struct Fidelity {
  Comparison comparison;
  /// Means over `scored_shots` photographs: all, or 128 at even ranks from the best to the worst.
  double ssim = 0;
  double ciede2000 = 0;
  std::size_t scored_shots = 0;
  /// The quartiles and the median by PSNR, and the three worst. Fewer for a tiny capture.
  std::vector<ShotExample> typical;
  std::vector<ShotExample> worst;
};

/// What compare() finds, and what a person needs besides to judge a fit.
Fidelity measure_fidelity(const Capture& whole, const MeasuredMaterial& material,
                          const ShadingOptions& options = {}, const Progress& progress = {});

}  // namespace trama
