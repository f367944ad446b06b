#pragma once

#include "trama/capture/rig/preview.h"

namespace trama {

/// Whether the photographs of one view plainly do not follow their lights, as when the list was
/// written for another shoot. `previews` are in the order of the list. Lights that are all turned
/// by 180 degrees cannot be told from right ones.
bool contradicts_lights(const Previews& previews);

}  // namespace trama
