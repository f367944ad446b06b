#pragma once

#include "trama/material/surface/surface.h"

namespace trama::test {

/// The surface behind the interface of all materials, as a flat sample one metre wide.
MeasuredMaterialPtr flat_sample(SurfacePtr surface);

}  // namespace trama::test
