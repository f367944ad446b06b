#pragma once

#include "trama/capture/rig/lighting.h"

namespace trama {

/// All that is done about a rig's faults. Each list has an entry for every shot of the capture.
struct RigCorrections {
  Lighting lighting;
  std::vector<Motion> motions;
  std::vector<bool> is_left_out;
  std::vector<Finding> findings;
};

std::shared_ptr<const Capture> corrected_capture(std::shared_ptr<const Capture> capture,
                                                 RigCorrections corrections);

}  // namespace trama
