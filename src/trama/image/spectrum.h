#pragma once

#include <span>
#include <string>
#include <vector>

#include "trama/core/color.h"

namespace trama {

/// For channels that are named by their wavelengths in nanometres: the colour that each adds,
/// scaled so that a flat spectrum is white. Empty unless there are three or more, all so named,
/// and they cover enough of the visible range to make a white.
std::vector<Rgb> spectral_weights(std::span<const std::string> channel_names);

}  // namespace trama
