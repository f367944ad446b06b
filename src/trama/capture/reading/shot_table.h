#pragma once

#include "trama/capture/reading/source.h"

namespace trama {

/// Fills in the lights, views and shots of `info` from a source's pairs, adds findings about them,
/// and returns the record of each shot. Angles are compared at 0.001 degrees, and directions are
/// sorted by theta, then phi. Repeated pairs, and pairs from under the sample, are bad images.
std::vector<std::uint32_t> arrange_shots(const CaptureSource& source, const CaptureOptions& options,
                                         const Progress& progress, CaptureInfo& info);

}  // namespace trama
