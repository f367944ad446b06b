#pragma once

#include "trama/material/surface.h"

namespace trama::test {

/// The surface behind the interface of all materials, as a flat sample one metre wide.
std::shared_ptr<const Material> flat_sample(SurfacePtr surface);

}  // namespace trama::test
