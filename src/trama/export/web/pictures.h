#pragma once

#include "trama/core/progress.h"
#include "trama/export/web/texture_code.h"
#include "trama/scene/scene.h"

namespace trama::web {

struct ImageFile {
  Bytes bytes;
  bool is_srgb = false;
};

/// The finest level that fits `max_side`: as PNG if it has alpha or if that is about as small, and
/// otherwise as the smallest JPEG that stays close to it.
ImageFile encode_texture(const ImageUse& use, int max_side, const Progress& progress);

/// The scene as trama draws it, as a JPEG file of some tens of kilobytes.
Bytes encode_still(Scene scene, const Progress& progress);

/// The colour of the background as it is shown, and a surface's usual one, as CSS has them.
std::string background_color(const Scene& scene);
std::string surface_color(const Surface& surface);

}  // namespace trama::web
