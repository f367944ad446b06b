#include "trama/render/sampling/camera_rays.h"

#include "trama/texture/cube_map.h"

namespace trama {

CameraRays camera_rays(const Camera& camera, int width, int height) {
  const Frame frame = camera_frame(camera);
  const bool parallel = camera.orthographic_height > 0;
  const float span =
      parallel ? camera.orthographic_height : 2 * std::tan(radians(camera.fov_deg) / 2);
  const Vec3 across = frame.tangent * (span / height);
  const Vec3 down = frame.bitangent * (-span / height);
  const Vec3 to_corner = (across * width + down * height) * -0.5F;
  if (parallel) return {camera.position + to_corner, across, down, -frame.normal, {}, {}};
  return {camera.position, {}, {}, to_corner - frame.normal, across, down};
}

Camera cube_face_camera(Vec3 position, int face) {
  const CubeCamera axes = cube_camera(face);
  return {.position = position, .target = position + axes.forward, .up = axes.up, .fov_deg = 90};
}

}  // namespace trama
