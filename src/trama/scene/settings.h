#pragma once

#include <string>

namespace trama {

/// How a scene asks to be drawn: the `[render]` table of its file.
struct SceneSettings {
  enum class Shadows { off, rays, maps };
  enum class ToneMap { neutral, none };

  int width = 1024;
  int height = 768;
  /// For each pixel of a finished picture. 0 lets the renderer choose.
  int samples = 0;
  /// Residual components of measured materials. A negative number is all.
  int components = -1;
  Shadows shadows = Shadows::rays;
  /// The side of a shadow map, its tolerance and the radius of its filter, all in texels.
  int shadow_map_size = 1024;
  float shadow_map_tolerance = 1.5F;
  float shadow_map_filter = 1;
  bool mirrors = true;
  bool ambient_occlusion = true;
  /// If true, ambient occlusion dims the lights in a scene that has no environment.
  bool occlude_lights = false;
  /// The length of occlusion rays in metres. In a built Scene it is positive.
  float occlusion_distance = 0;
  bool level_of_detail = true;
  bool displacement = true;
  bool path_tracing = false;
  /// The maximum number of mirror reflections, or of bounces along a path.
  int bounces = 4;
  /// How many lights stand for the environment in a preview of measured materials.
  int environment_lights = 8;
  /// A file of baked light, to use in place of live diffuse light. Empty for none.
  std::string light_map;
  /// In stops.
  float exposure = 0;
  ToneMap tone_map = ToneMap::neutral;
  bool transparent_background = false;
  friend bool operator==(const SceneSettings&, const SceneSettings&) = default;
};

}  // namespace trama
