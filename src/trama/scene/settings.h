#pragma once

namespace trama {

/// How a scene asks to be drawn: the `[render]` table of its file.
struct SceneSettings {
  enum class ToneMap { neutral, none };

  int width = 1024;
  int height = 768;
  /// For each pixel of a finished picture.
  int samples = 64;
  /// Residual components of measured materials. A negative number is all.
  int components = -1;
  bool shadows = true;
  bool mirrors = true;
  bool ambient_occlusion = true;
  /// The length of occlusion rays in metres. In a built Scene it is positive.
  float occlusion_distance = 0;
  bool level_of_detail = true;
  bool displacement = true;
  bool path_tracing = false;
  /// The most mirror reflections, or bounces of a path.
  int bounces = 4;
  /// In stops.
  float exposure = 0;
  ToneMap tone_map = ToneMap::neutral;
  bool transparent_background = false;
  friend bool operator==(const SceneSettings&, const SceneSettings&) = default;
};

}  // namespace trama
