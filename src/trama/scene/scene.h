#pragma once

#include <memory>
#include <vector>

#include "trama/material/material.h"
#include "trama/scene/camera.h"
#include "trama/scene/geometry.h"
#include "trama/scene/light.h"
#include "trama/scene/settings.h"

namespace trama {

/// What covers one part.
struct Surface {
  /// Never null. Parts share materials, so group shading points by this pointer.
  std::shared_ptr<const Material> material;
  /// The material's coordinates are (dot(to_u, (u, v, 1)), dot(to_v, (u, v, 1))).
  Vec3 to_u{1, 0, 0};
  Vec3 to_v{0, 1, 0};
  /// The material's x axis is the tangent turned by this angle towards the bitangent.
  float rotation_rad = 0;
  /// The width of one tile on the surface, in metres.
  float tile_width = 1;
  bool is_measured = false;
  /// A ground that shows only the shadows that fall on it, over the background.
  bool catches_shadows = false;
};

/// What a renderer draws. Copies are cheap, and share the geometry and materials. A renderer
/// keeps its acceleration structure for as long as `geometry` is the same pointer.
struct Scene {
  std::shared_ptr<const Geometry> geometry;
  /// One for each of the geometry's parts.
  std::vector<Surface> surfaces;
  /// Of the objects, without the floor.
  Bounds subject;
  Camera camera;
  std::vector<Light> lights;
  /// Light from all around: what a white matte surface in the open shows.
  Rgb ambient;
  /// What a ray from the camera sees where it meets nothing.
  Rgb background;
  /// In seconds, for textures that change.
  float time = 0;
  SceneSettings settings;
};

}  // namespace trama
