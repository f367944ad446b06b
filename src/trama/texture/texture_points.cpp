#include "trama/texture/texture_points.h"

namespace trama {

std::array<Vec3, 2> uv_gradients(Vec3 edge1, Vec3 edge2, Vec2 step1, Vec2 step2) {
  const Vec3 normal = cross(edge1, edge2);
  const float area_squared = dot(normal, normal);
  if (!(area_squared > 1e-36F)) return {};
  // The gradients of the two barycentric coordinates.
  const Vec3 along1 = cross(edge2, normal) / area_squared;
  const Vec3 along2 = cross(normal, edge1) / area_squared;
  return {along1 * step1.x + along2 * step2.x, along1 * step1.y + along2 * step2.y};
}

}  // namespace trama
