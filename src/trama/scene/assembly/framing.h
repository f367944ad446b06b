#pragma once

#include <vector>

#include "trama/scene/camera.h"
#include "trama/scene/description.h"
#include "trama/scene/geometry.h"

namespace trama {

/// The description's camera, with whatever it leaves out chosen so that the subject fills the
/// picture, in every frame of a turntable.
Camera place_camera(const SceneDescription& description, const Geometry& geometry);

/// The description's lights, aimed and as bright as the subject needs.
std::vector<Light> place_lights(const SceneDescription& description, const Bounds& subject);

}  // namespace trama
