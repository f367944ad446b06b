#pragma once

#include <memory>

#include "trama/core/progress.h"
#include "trama/material/measured_material.h"
#include "trama/scene/description.h"
#include "trama/scene/scene.h"

namespace trama {

struct Assets;

/// Turns descriptions into scenes, and keeps what it has loaded. A description that differs from a
/// recent one only in materials, lights, camera or settings gives a scene with the same geometry,
/// in microseconds. A file that has changed is read again. Use it from one thread at a time.
class SceneBuilder {
 public:
  SceneBuilder();
  ~SceneBuilder();
  SceneBuilder(const SceneBuilder&) = delete;
  SceneBuilder& operator=(const SceneBuilder&) = delete;

  /// Reads only the files that show in the picture. A model's missing or broken texture is left
  /// out, with a warning. Any other fault throws, and leaves the builder fit for use.
  Scene build(const SceneDescription& description, const Progress& progress = {});

  /// From now on, a description's material file of this name means `material`, and is not read.
  void provide(const std::string& path, MeasuredMaterialPtr material);

 private:
  std::unique_ptr<Assets> assets_;
};

/// SceneBuilder, for one scene.
Scene build_scene(const SceneDescription& description, const Progress& progress = {});

/// For each part of a scene that was built from `description`, the assignment that gives it its
/// material in the colourway that is shown. The material's name is empty where a part keeps its
/// model's own. The floor, if there is one, has the floor's material and tiling.
std::vector<Assignment> assignments_by_part(const SceneDescription& description,
                                            const Scene& scene);

}  // namespace trama
