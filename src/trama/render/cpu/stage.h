#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "trama/core/progress.h"
#include "trama/render/cpu/embree.h"
#include "trama/render/cpu/emitters.h"
#include "trama/render/cpu/hits.h"
#include "trama/render/light_map.h"
#include "trama/render/shadow_map.h"
#include "trama/scene/scene.h"

namespace trama::cpu {

/// How a part's UVs and tangents become those of its material.
struct TileMap {
  /// As matrix_rows() gives them.
  std::array<Vec3, 2> rows{};
  /// The material's x axis, along the mesh's tangent and bitangent.
  Vec2 x_axis;
  /// -1 where the rows mirror the material.
  float handedness = 1;
  /// The tile's height over its width.
  float aspect = 1;
};

/// What a part wears, in the form that shading wants.
struct Outfit {
  const Surface* surface = nullptr;
  /// Not null if the surface is this material alone, laid on by `tiles`.
  const Material* direct = nullptr;
  TileMap tiles;
  bool opaque = true;

  /// The same for parts that can be shaded together.
  const void* key() const { return direct != nullptr ? static_cast<const void*>(direct) : surface; }
};

/// A scene with all that is derived from it once. Threads only read it.
struct Stage {
  Scene scene;
  ShadingOptions shading;
  /// Of all but a floor that catches shadows, which is an endless plane at `ground_height`.
  std::shared_ptr<const Tracer> tracer;
  std::optional<float> ground_height;
  /// Around the objects, and around a solid floor. Most shadow rays from a floor miss both, and
  /// need no tracing.
  std::vector<Bounds> boxes;
  /// One for each part.
  std::vector<Outfit> outfits;
  bool has_cutouts = false;
  /// Empty unless paths are traced.
  Emitters emitters;
  /// One for each light, null where it has none.
  std::vector<std::shared_ptr<const ShadowMap>> shadow_maps;
  std::shared_ptr<const LightMap> light_map;

  const Geometry& geometry() const { return *scene.geometry; }
  SimdTarget simd() const { return shading.simd; }
};

/// Throws RequestError unless the scene has a geometry, a surface for each part, and its floor
/// last.
void require_whole(const Scene& scene);
/// One for each part.
std::vector<Outfit> make_outfits(const Scene& scene);

/// Takes over what still holds of `former`, which may be null. Throws RequestError for a scene
/// that is not whole.
Stage make_stage(const Scene& scene, SimdTarget simd, const Stage* former,
                 const Progress& progress);

/// Calls `body(outfit, lanes)` for each set of hits that can be shaded together.
template <typename Body>
void for_each_outfit(const Stage& stage, const Hits& hits, const Body& body) {
  struct Group {
    const Outfit* outfit;
    LaneSet lanes;
  };
  std::array<Group, batch_size> groups;
  std::size_t count = 0;
  for (LaneSet left = hits.lanes; left != 0;) {
    const std::int32_t part = hits.part[std::countr_zero(left)];
    const LaneSet lanes = lanes_with(hits.part, part, stage.simd()) & left;
    left &= ~lanes;
    const Outfit& outfit = stage.outfits[part];
    std::size_t g = 0;
    while (g < count && groups[g].outfit->key() != outfit.key()) ++g;
    if (g == count) groups[count++] = {&outfit, 0};
    groups[g].lanes |= lanes;
  }
  for (std::size_t g = 0; g < count; ++g) body(*groups[g].outfit, groups[g].lanes);
}

}  // namespace trama::cpu
