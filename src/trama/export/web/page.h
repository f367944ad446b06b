#pragma once

#include <string>
#include <vector>

#include "trama/core/progress.h"
#include "trama/scene/description.h"
#include "trama/scene/scene.h"

namespace trama {

/// The scene in one colourway.
struct PageLook {
  /// Empty for the scene's own materials, which get a button only if no later look is the same.
  std::string name;
  Scene scene;
};

/// The scene's own materials, and then each colourway. Sets `shown` to the one that it shows.
std::vector<PageLook> build_looks(const SceneDescription& description, std::size_t& shown,
                                  const Progress& progress = {});

struct PageOptions {
  std::string title;
  /// The look that the page opens with. Its camera, lights and settings serve for all.
  std::size_t shown = 0;
  /// Larger images are halved until they fit. WebGL 2 guarantees no more than 2048.
  int texture_size = 2048;
};

/// One HTML file that draws the scene with WebGL 2, and needs nothing else. Looks share whatever
/// data they have in common. What the page cannot draw is named in a warning. Throws RequestError
/// if there is no look to show, or for a material that is neither plain nor measured.
std::string encode_page(const std::vector<PageLook>& looks, const PageOptions& options = {},
                        const Progress& progress = {});

}  // namespace trama
