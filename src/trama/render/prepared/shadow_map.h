#pragma once

#include <vector>

#include "trama/image/image.h"
#include "trama/scene/scene.h"

namespace trama {

/// What a light sees (Williams 1978). Points outside all of its views are lit.
struct ShadowMap {
  struct View {
    /// Its picture is square.
    Camera camera;
    /// Along the camera's axis, in metres, and `endless` where nothing is seen.
    Image depth;
  };
  std::vector<View> views;
};

/// One camera that just takes in the subject, or the six of a cube for a light within it.
std::vector<Camera> shadow_cameras(const Light& light, const Bounds& subject);

}  // namespace trama
