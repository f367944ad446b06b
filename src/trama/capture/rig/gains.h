#pragma once

#include "trama/capture/rig/preview.h"

namespace trama {

/// How much brighter each photograph of one view is than it should be, with a median of 1. It is
/// empty if the lamps are even, or if the material could be the cause.
std::vector<float> estimate_gains(const Previews& previews);

}  // namespace trama
