#include "trama/scene/camera.h"

namespace trama {

Frame camera_frame(const Camera& camera) {
  // Between directions that are closer than this, the cross product is mostly rounding error.
  constexpr float min_sine = 1e-5F;
  const Vec3 back = normalize(camera.position - camera.target);
  Vec3 right = cross(normalize(camera.up), back);
  if (length(right) < min_sine) right = cross({0, 0, -1}, back);
  if (length(right) < min_sine) right = cross({0, 1, 0}, back);
  right = normalize(right);
  return {right, cross(back, right), back};
}

}  // namespace trama
