#include "trama/scene/camera.h"

namespace trama {

Frame camera_frame(const Camera& camera) {
  const Vec3 back = normalize(camera.position - camera.target);
  Vec3 right = cross(normalize(camera.up), back);
  if (length(right) < 1e-5F) right = cross({0, 0, -1}, back);
  if (length(right) < 1e-5F) right = cross({0, 1, 0}, back);
  right = normalize(right);
  return {right, cross(back, right), back};
}

}  // namespace trama
