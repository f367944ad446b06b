#pragma once

#include <memory>
#include <string>

#include "trama/capture/capture.h"
#include "trama/core/progress.h"
#include "trama/image/image_file.h"

namespace trama {

/// Overrides for what a capture's files do not say.
struct CaptureOptions {
  Encoding encoding;
};

/// Opens an archive, a folder, a list of images or a container, recognised by its content.
std::shared_ptr<const Capture> open_capture(const std::string& path,
                                            const CaptureOptions& options = {},
                                            const Progress& progress = {});

}  // namespace trama
