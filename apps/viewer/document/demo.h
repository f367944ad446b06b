#pragma once

#include <map>
#include <memory>

#include "trama/capture/capture.h"
#include "trama/core/progress.h"
#include "trama/scene/description.h"

namespace trama::viewer {

struct Demo {
  /// A cushion in three colourways.
  SceneDescription scene;
  /// The photographs of each material file.
  std::map<std::string, std::shared_ptr<const Capture>> captures;
};

/// Photographs modelled knit, corduroy and leather, and fits them into `folder`, unless sound files
/// are there from an earlier time. `side` is their size in texels.
Demo make_demo(const std::string& folder, int side, const Progress& progress);

}  // namespace trama::viewer
