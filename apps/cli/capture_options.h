#pragma once

#include "cli/command.h"
#include "trama/capture/open_capture.h"

namespace trama::cli {

/// Adds the options that say how to read a capture. `options` must live as long as the command.
void add_capture_options(Command& command, CaptureOptions& options);

}  // namespace trama::cli
