#pragma once

#include "trama/capture/open_capture.h"
#include "trama/material/measured_material.h"

namespace trama {

/// Opens a material as open_capture() would a file of linear RGB, so that the user's overrides
/// apply. Its images are at the directions that it was fitted to.
std::shared_ptr<const Capture> open_material_as_capture(MeasuredMaterialPtr material,
                                                        const CaptureOptions& options);

}  // namespace trama
