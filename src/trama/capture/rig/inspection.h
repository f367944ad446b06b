#pragma once

#include "trama/capture/rig/corrected_capture.h"

namespace trama {

/// Decodes each photograph once, and adds to `corrections` what the photographs themselves show:
/// bad frames, motion and uneven lamps. Warns of those, of a doubtful list and of near lamps.
void inspect_photographs(const Capture& capture, const RigNotes& notes, const RigOptions& options,
                         RigCorrections& corrections, const Progress& progress);

}  // namespace trama
