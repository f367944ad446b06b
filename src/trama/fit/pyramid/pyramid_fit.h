#pragma once

#include "trama/fit/fit.h"
#include "trama/fit/memory_needs.h"

namespace trama {

MeasuredMaterialPtr fit_pyramid(const Capture& capture, const FitOptions& options,
                                const Progress& progress);

MemoryNeeds pyramid_needs(const CaptureInfo& capture, const FitOptions& options);

}  // namespace trama
