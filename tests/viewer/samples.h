#pragma once

#include <string>

#include "trama/scene/description.h"

namespace trama::test {

/// A tiny virtual capture of leather, and the mixture fitted to it, side by side. Made once.
const std::string& leather_capture();
const std::string& leather_file();

/// The cushion, whose parts are "front", "back" and "piping", in that leather, at 4 samples.
SceneDescription leather_cushion();

}  // namespace trama::test
