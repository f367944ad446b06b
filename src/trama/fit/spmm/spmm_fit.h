#pragma once

#include "trama/fit/fit.h"
#include "trama/fit/memory_needs.h"

namespace trama {

MeasuredMaterialPtr fit_spmm(const Capture& capture, const FitOptions& asked,
                             const Progress& progress);

MemoryNeeds spmm_needs(const CaptureInfo& capture, const FitOptions& options);

}  // namespace trama
