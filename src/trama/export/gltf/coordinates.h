#pragma once

#include <span>

#include "trama/scene/geometry.h"
#include "trama/texture/mapping.h"

namespace trama::gltf_export {

inline std::span<const Triangle> triangles_of(const Geometry& geometry, const Part& part) {
  return std::span(geometry.triangles).subspan(part.first_triangle, part.triangle_count);
}

/// The geometric normal, not normalised, on the side from which the corners run anticlockwise.
Vec3 face_normal(const Geometry& geometry, const Triangle& triangle);

/// A texture's coordinates, as glTF gives them: a set of the mesh, scaled and moved.
struct UvPlace {
  int set = 0;
  Vec2 scale{1, 1};
  Vec2 offset;
};

/// The sets of texture coordinates of one part. Each has a pair for each corner of each triangle.
///
/// Rotations and mirrorings go into a set and not into KHR_texture_transform, because viewers
/// disagree on whether that turns the vectors of a normal map.
class PartCoordinates {
 public:
  PartCoordinates(const Geometry& geometry, const Part& part) : geometry_(geometry), part_(part) {}

  /// Adds a set for the mapping, unless an existing one can be scaled and moved to match. A new
  /// one is in metres if `is_tiled`, so that parts whose own coordinates differ in scale can share
  /// a material. Triplanar counts as the box.
  UvPlace place(const Mapping& mapping, bool is_tiled);
  /// The same for coordinates that are given.
  UvPlace place(std::vector<Vec2> corners);

  const std::vector<std::vector<Vec2>>& sets() const { return sets_; }

 private:
  std::vector<Vec2> map_corners(const Mapping& mapping) const;

  const Geometry& geometry_;
  const Part& part_;
  std::vector<std::vector<Vec2>> sets_;
  std::vector<std::pair<Mapping, UvPlace>> known_;
};

}  // namespace trama::gltf_export
