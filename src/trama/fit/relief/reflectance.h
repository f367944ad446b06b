#pragma once

#include "trama/fit/relief/photos.h"

namespace trama::relief {

/// Ward's model for each of up to `clusters` groups of like texels, and from there for each texel.
/// The response is left empty.
ReliefReflectance fit_reflectance(const Photos& photos, const ReliefGeometry& geometry,
                                  int clusters, const Progress& progress);

}  // namespace trama::relief
