#pragma once

#include <cstdint>
#include <string>

#include "trama/capture/capture.h"
#include "trama/core/progress.h"
#include "trama/material/measured_material.h"

namespace trama {

struct FitOptions {
  MaterialModel model = MaterialModel::spmm;
  /// The file will be no larger. 0 lets the model stop where more bytes buy little.
  std::uint64_t size_bytes = 0;
  /// The most memory that the fit will use. A capture that needs more is reduced (fit_plan.h).
  std::uint64_t memory_bytes = 2'400'000'000;
  /// Mixture and pyramid: the most PCA components, which set the cost of shading. A negative
  /// number chooses by the size.
  int components = -1;
  /// Mixture: the most lobes that one texel has, and the most in the whole material.
  int lobes_per_texel = 8;
  int dictionary_lobes = 24;
  /// Mixture: clusters of texels, and how many separate bases their residuals get.
  int clusters = 32;
  int residual_clusters = 1;
};

/// Fits a material. The same capture and options give the same bytes on one kind of processor,
/// whatever the number of threads. What cannot be done throws RequestError before the long work.
MeasuredMaterialPtr fit(const Capture& capture, const FitOptions& options = {},
                        const Progress& progress = {});

}  // namespace trama
