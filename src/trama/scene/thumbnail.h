#pragma once

#include "trama/scene/description.h"

namespace trama {

/// A scene that shows one of `scene`'s materials, as its shown colourway edits it, on a ball in the
/// studio: `side` pixels square, on a transparent background. The ball is its only part. It holds
/// no other material than those needed, so it stays equal for as long as this one looks the same.
SceneDescription thumbnail_scene(const SceneDescription& scene, const std::string& material,
                                 int side);

}  // namespace trama
