#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "trama/material/surface/surface.h"
#include "trama/scene/animation.h"
#include "trama/scene/camera.h"
#include "trama/scene/geometry.h"
#include "trama/scene/light.h"
#include "trama/scene/settings.h"
#include "trama/texture/environment.h"

namespace trama {

/// What a renderer draws. Copies are cheap, and share the geometry and materials. A renderer
/// keeps its acceleration structure for as long as `geometry` is the same pointer.
struct Scene {
  std::shared_ptr<const Geometry> geometry;
  /// One for each of the geometry's parts, never null. Parts that have the same material at the
  /// same scale share a pointer. Those that differ in scale alone still share the Material.
  std::vector<SurfacePtr> surfaces;
  /// If true, the camera sees through the floor to the background, darkened by the shadows on it.
  bool floor_catches_shadows = false;
  Camera camera;
  std::vector<Light> lights;
  Environment environment;
  /// If false, a ray from the camera that meets nothing sees `background` instead.
  bool environment_is_visible = false;
  Rgb background;
  /// For textures that change.
  float time_s = 0;
  Animation animation;
  SceneSettings settings;

  std::optional<std::uint32_t> floor() const { return geometry->floor; }
  const Bounds& subject() const { return geometry->subject; }
};

/// The scene at a frame of its animation, where frame 0 is the scene itself. The geometry stays
/// as it is: a turntable takes the camera, the lights and the environment round the subject.
Scene at_frame(const Scene& scene, int frame);

}  // namespace trama
