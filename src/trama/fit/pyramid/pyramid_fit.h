#pragma once

#include "trama/fit/fit.h"

namespace trama {

MeasuredMaterialPtr fit_pyramid(const Capture& capture, const FitOptions& options,
                                const Progress& progress);

}  // namespace trama
