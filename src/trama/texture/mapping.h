#pragma once

#include <array>

#include "trama/texture/texture_points.h"

namespace trama {

/// As glTF's KHR_texture_transform: uv' = offset + rotate(scale * uv). A positive angle turns the
/// image clockwise on the surface.
struct UvTransform {
  Vec2 scale{1, 1};
  float rotation_deg = 0;
  Vec2 offset;
  friend bool operator==(const UvTransform&, const UvTransform&) = default;
};

/// u' = dot(rows[0], (u, v, 1)) and v' = dot(rows[1], (u, v, 1)).
std::array<Vec3, 2> matrix_rows(const UvTransform& transform);

/// A projective map of the plane: (u', v', 1) is proportional to the rows times (u, v, 1).
struct Homography {
  std::array<Vec3, 3> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  friend bool operator==(const Homography&, const Homography&) = default;
};

/// The map that takes each of `from` to its partner in `to`. Throws RequestError unless both are
/// the corners of convex shapes, in corresponding order.
Homography homography_between(const std::array<Vec2, 4>& from, const std::array<Vec2, 4>& to);

/// Where a plane, cylinder, sphere, box or solid texture stands in the scene.
struct Placement {
  Vec3 center;
  /// Its own x, y and z. They are orthonormal.
  Frame axes;
  /// The length that counts as 1.
  float size_m = 1;
  friend bool operator==(const Placement& a, const Placement& b) {
    return a.center == b.center && a.axes.tangent == b.axes.tangent &&
           a.axes.bitangent == b.axes.bitangent && a.axes.normal == b.axes.normal &&
           a.size_m == b.size_m;
  }
};

/// Axes whose y is `up`, and whose z is as near to `front` as can be. Throws RequestError if either
/// has no length.
Frame axes_from(Vec3 front, Vec3 up);

/// How points of a surface get texture coordinates. Three stages follow one another: the shape,
/// the homography and the transform. Seen from outside, no shape mirrors the image.
struct Mapping {
  enum class Shape {
    /// The mesh's own coordinates, and its second ones.
    uv,
    second_uv,
    /// Along z onto a square of side 1 around the centre, with y up.
    plane,
    /// Around y. u goes once round with 0.5 at +z, and v falls by 1 over a height of 1.
    cylinder,
    /// u as for the cylinder, and v from the pole at +y to the other.
    sphere,
    /// The plane, of the six around the centre, that the normal faces most.
    box,
    /// The box, with its planes blended where the normal lies between them.
    triplanar,
  };
  /// What leads from a point of the object to the cylinder or sphere (Bier and Sloan 1986).
  enum class Lookup { position, normal };

  Shape shape = Shape::uv;
  Placement placement;
  Lookup lookup = Lookup::position;
  /// Triplanar weights are the normal's components to this power.
  float sharpness = 8;
  /// For a decal from a plane: the texture is transparent black where the surface faces away from
  /// +z, and farther from the plane than `reach_m` if that is above 0.
  bool front_only = false;
  float reach_m = 0;
  Homography homography;
  UvTransform transform;
  friend bool operator==(const Mapping&, const Mapping&) = default;
};

/// Whether the mapping is the mesh's first coordinates through `transform` and nothing else.
bool is_plain_uv(const Mapping& mapping);

/// How many projections the mapping blends: 3 if it is triplanar, and otherwise 1.
inline int projection_count(const Mapping& mapping) {
  return mapping.shape == Mapping::Shape::triplanar ? 3 : 1;
}

/// Whether any point can have a weight other than 1.
bool is_weighted(const Mapping& mapping);

/// The share of one projection at each point. Returns false if it is 0 at all of them.
bool projection_weights(const Mapping& mapping, const TexturePoints& points, int projection,
                        FloatBatch& weights);

/// The coordinates of the points. Gradients come from the formula and not from neighbouring
/// pixels, so a cylinder's seam leaves no line.
void map_points(const Mapping& mapping, const TexturePoints& points, UvBatch& mapped,
                int projection = 0);

}  // namespace trama
