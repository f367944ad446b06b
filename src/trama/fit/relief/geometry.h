#pragma once

#include "trama/fit/relief/photos.h"

namespace trama::relief {

/// Normals from shading, and heights from those and from any parallax between the views. The
/// reflectance is a first guess: grey and matte.
ReliefData fit_geometry(const Photos& photos, const Progress& progress);

}  // namespace trama::relief
