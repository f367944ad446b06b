#pragma once

#include "trama/material/plain/plain_brdf.h"
#include "trama/texture/texture_points.h"

namespace trama {

/// One material of a surface at a batch of points, with its frame and its share of each point.
/// Entries are filled up to padded(points.count).
struct SurfaceLayer {
  /// Null for a plain material.
  const Material* material = nullptr;
  PlainBrdf plain;
  ShadingPoints points;
  SimdTarget simd;
  Vec3Batch tangent{};
  Vec3Batch bitangent{};
  Vec3Batch normal{};
  FloatBatch weight{};
  FloatBatch occlusion{};

  bool is_plain() const { return material == nullptr; }
  const Material& bsdf() const { return is_plain() ? plain : *material; }

  /// Sets the frame by the coordinates, and the view within it. `turns` may be null, or turn the
  /// frame anticlockwise. A normal that faces away from the viewer is bent towards the viewer.
  void orient(const UvBatch& uv, const Vec3Batch& normals, const Vec3Batch& view,
              const FloatBatch* turns);
  /// Sets the coordinates and footprints. `aspect` is the tile's height over its width.
  void place(const TexturePoints& surface_points, const UvBatch& uv, float aspect);

  /// A direction becomes zero where the layer has no weight, so that it costs nothing.
  void to_local(const Vec3Batch& world, Vec3Batch& local) const;
  void to_world(const Vec3Batch& local, Vec3Batch& world) const;
  /// The view, mirrored, in the scene's space. With `roughness` it leans towards the normal, as the
  /// middle of a rough lobe does (Lagarde and de Rousiers 2014).
  void mirror_view(const FloatBatch* roughness, Vec3Batch& world) const;
  /// Adds `values` times `weights`, and times `tint` unless that is null.
  void add(const RgbBatch& values, const FloatBatch& weights, const RgbBatch* tint,
           RgbBatch& sums) const;
};

}  // namespace trama
