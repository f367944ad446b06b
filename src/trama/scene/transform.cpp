#include "trama/scene/transform.h"

namespace trama {

Transform Transform::placed(Vec3 position, Vec3 rotation_deg, Vec3 scale) {
  const auto turned = [&](Vec3 v) {
    v = rotate(v, {1, 0, 0}, radians(rotation_deg.x));
    v = rotate(v, {0, 1, 0}, radians(rotation_deg.y));
    return rotate(v, {0, 0, 1}, radians(rotation_deg.z));
  };
  return {turned({scale.x, 0, 0}), turned({0, scale.y, 0}), turned({0, 0, scale.z}), position};
}

Vec3 Transform::normal(Vec3 n) const {
  // The cofactor matrix is the inverse transpose times the determinant, and needs no division.
  const Vec3 turned = cross(y, z) * n.x + cross(z, x) * n.y + cross(x, y) * n.z;
  const float size = length(turned);
  return size > 0 ? turned / (mirrors() ? -size : size) : Vec3{};
}

bool Transform::mirrors() const { return dot(cross(x, y), z) < 0; }

Transform operator*(const Transform& outer, const Transform& inner) {
  return {outer.vector(inner.x), outer.vector(inner.y), outer.vector(inner.z),
          outer.point(inner.origin)};
}

Vec3 rotate(Vec3 v, Vec3 axis, float angle_rad) {
  // This is Rodrigues's rotation formula.
  const Vec3 along = axis * dot(axis, v);
  return along + (v - along) * std::cos(angle_rad) + cross(axis, v) * std::sin(angle_rad);
}

}  // namespace trama
