#pragma once

#include <memory>
#include <vector>

#include "trama/capture/capture.h"
#include "trama/core/progress.h"
#include "trama/material/measured_material.h"

namespace trama {

/// Errors are over all texels and channels, on sRGB-encoded values clamped to 0...1.
struct Comparison {
  /// The mean squared error of each of the capture's shots.
  std::vector<double> shot_errors;
  /// Over all the shots, with a peak of 1.
  double psnr_db = 0;
};

/// At most 120 dB, so that no error at all is still a number.
double psnr_db(double mean_squared_error);

/// Throws RequestError unless the capture has the material's size.
void require_same_size(const CaptureInfo& capture, const MaterialInfo& material);
/// The capture, reduced as it was for the material's fit, which must give the material's size. The
/// capture must outlive the result.
std::shared_ptr<const Capture> at_size_of(const MaterialInfo& material, const Capture& capture);

/// Shades the material at each of the capture's texels and shots, as a renderer would. The
/// capture is taken at_size_of() the material.
Comparison compare(const Capture& whole, const MeasuredMaterial& material,
                   const ShadingOptions& options = {}, const Progress& progress = {});

}  // namespace trama
