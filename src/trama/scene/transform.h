#pragma once

#include "trama/core/vector.h"

namespace trama {

/// An affine map: where the three axes and the origin go.
struct Transform {
  Vec3 x{1, 0, 0};
  Vec3 y{0, 1, 0};
  Vec3 z{0, 0, 1};
  Vec3 origin;

  /// Scales, then turns about x, y and z in that order, then moves.
  static Transform placed(Vec3 position, Vec3 rotation_deg, Vec3 scale = {1, 1, 1});

  Vec3 vector(Vec3 v) const { return x * v.x + y * v.y + z * v.z; }
  Vec3 point(Vec3 p) const { return vector(p) + origin; }
  /// Stays at a right angle to the surface and on the same side of it. Zero stays zero.
  Vec3 normal(Vec3 n) const;
  /// Whether it turns a right hand into a left one.
  bool mirrors() const;
};

/// `inner`, and then `outer`.
Transform operator*(const Transform& outer, const Transform& inner);

/// `v` turned anticlockwise about a unit `axis` that points at the viewer.
Vec3 rotate(Vec3 v, Vec3 axis, float angle_rad);

}  // namespace trama
