#pragma once

#include "trama/texture/mapping.h"

namespace trama::test {

inline Vec2 mapped_by(const Homography& map, Vec2 point) {
  const Vec3 p{point.x, point.y, 1};
  return Vec2{dot(map.rows[0], p), dot(map.rows[1], p)} / dot(map.rows[2], p);
}

}  // namespace trama::test
