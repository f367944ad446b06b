#pragma once

#include "trama/render/renderer.h"
#include "trama/texture/cube_map.h"

namespace trama {

/// What is seen from a point in every direction, in linear light, on faces of `side` pixels. The
/// environment shows even where the scene hides it, so the result can take its place.
CubeMap render_cube_map(Renderer& renderer, const Scene& scene, Vec3 position, int side,
                        const Progress& progress = {});

}  // namespace trama
