#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "trama/render/prepared/light_map.h"
#include "trama/scene/scene.h"

namespace trama {

/// How a part's UVs and tangents become those of its material.
struct DirectMapping {
  /// As matrix_rows() gives them.
  std::array<Vec3, 2> rows{};
  /// The material's x axis, along the mesh's tangent and bitangent.
  Vec2 x_axis;
  /// -1 where the rows mirror the material.
  float handedness = 1;
  /// The tile's height over its width.
  float aspect = 1;
};

/// A part's surface, with what every renderer asks about it before it shades.
struct MaterialBinding {
  const Surface* surface = nullptr;
  /// Not null if the surface is this material alone, laid on the mesh's UVs by `mapping`.
  const Material* direct = nullptr;
  DirectMapping mapping;
  bool opaque = true;

  /// The same for parts that can be shaded together.
  const void* key() const { return direct != nullptr ? static_cast<const void*>(direct) : surface; }
};

/// A scene that has been checked, with what all renderers derive from it. The CPU and the GPU
/// renderer each extend it with their own acceleration structures. Threads only read it.
struct PreparedScene {
  Scene scene;
  /// How many of the geometry's first triangles rays can hit: all but a floor that only catches
  /// shadows. Such a floor is an endless plane at `ground_height` instead.
  std::size_t triangle_count = 0;
  std::optional<float> ground_height;
  /// One for each part.
  std::vector<MaterialBinding> bindings;
  bool has_cutouts = false;
  /// Null unless the settings name one.
  std::shared_ptr<const LightMap> light_map;

  const Geometry& geometry() const { return *scene.geometry; }
  /// Whether an acceleration structure built for `other`, which may be null, serves here too.
  bool has_triangles_of(const PreparedScene* other) const {
    return other != nullptr && other->scene.geometry == scene.geometry &&
           other->triangle_count == triangle_count;
  }
};

/// Throws RequestError unless the scene has a geometry, a surface for each part, and its floor
/// last.
void require_whole(const Scene& scene);
/// One for each part.
std::vector<MaterialBinding> bind_materials(const Scene& scene);

/// Keeps the light map of `former`, which may be null, if it still applies. Throws RequestError
/// for a scene that is not whole.
PreparedScene prepare_scene(const Scene& scene, const PreparedScene* former = nullptr);

}  // namespace trama
