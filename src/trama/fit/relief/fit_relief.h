#pragma once

#include "trama/fit/fit.h"
#include "trama/fit/memory_needs.h"
#include "trama/material/relief/relief_material.h"

namespace trama {

/// What fit() does for the model "relief".
std::shared_ptr<const ReliefMaterial> fit_relief(const Capture& capture,
                                                 const FitOptions& given = {},
                                                 const Progress& progress = {});

MemoryNeeds relief_needs(const CaptureInfo& capture, const FitOptions& options);

/// The first steps of that fit, for those who want only the shape. It is flat if the lights cannot
/// tell normals.
ReliefGeometry fit_shape(const Capture& capture, const Progress& progress = {});

}  // namespace trama
