#pragma once

#include "trama/fit/fit.h"

namespace trama {

/// How a fit stays within FitOptions::memory_bytes.
struct FitPlan {
  /// What the capture is reduced to, or 0.
  int max_side = 0;
  /// Takes the place of FitOptions::components.
  int components = -1;
  /// The most threads that the memory allows. Nothing else in a plan depends on the machine.
  int threads = 1;
  /// Whether more memory would give another material.
  bool is_limited = false;
};

/// A capture that fits whole is left alone. One whose `max_side` the user chose gives up components
/// first, and any other is reduced, with a warning that says how to get more. Throws RequestError
/// if a limit that the user set is too low for any size.
FitPlan plan_fit(const CaptureInfo& capture, const FitOptions& options,
                 const Progress& progress = {});

}  // namespace trama
