#pragma once

#include "trama/fit/relief/photos.h"

namespace trama::relief {

/// Sets each photograph's gain to about what the response will be.
void estimate_gains(Photos& photos, const ReliefData& data);

/// ReliefReflectance::response: the photographs' mean brightness over the relief's, smoothed over
/// the directions. Empty where the views are too few to tell how it changes with them.
Image fit_response(const Capture& capture, const ReliefData& data, const Progress& progress);

}  // namespace trama::relief
