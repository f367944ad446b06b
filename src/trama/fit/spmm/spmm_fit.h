#pragma once

#include "trama/fit/fit.h"

namespace trama {

MeasuredMaterialPtr fit_spmm(const Capture& capture, const FitOptions& asked,
                             const Progress& progress);

}  // namespace trama
