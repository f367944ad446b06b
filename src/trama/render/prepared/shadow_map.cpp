#include "trama/render/prepared/shadow_map.h"

#include "trama/render/sampling/camera_rays.h"

namespace trama {

std::vector<Camera> shadow_cameras(const Light& light, const Bounds& subject) {
  const Vec3 center = subject.center();
  const float radius = subject.radius();
  if (light.kind == Light::Kind::directional) {
    return {{.position = center - normalize(light.direction) * (1.01F * radius),  // just outside
             .target = center,
             .orthographic_height = 2 * radius}};
  }
  // Past 120 degrees, a flat picture spends most of its texels on its edges.
  constexpr float widest_deg = 120;
  const float subject_deg =
      2 * degrees(std::asin(saturate(radius / length(center - light.position))));
  const float cone_deg = light.kind == Light::Kind::spot ? 2 * light.outer_angle_deg + 1 : 360;
  if (std::min(subject_deg, cone_deg) <= widest_deg) {
    return {{.position = light.position,
             .target = cone_deg < subject_deg ? light.position + light.direction : center,
             .fov_deg = std::min(subject_deg, cone_deg)}};
  }
  std::vector<Camera> cameras;
  cameras.reserve(6);
  for (int face = 0; face < 6; ++face) {
    cameras.push_back(cube_face_camera(light.position, face));
  }
  return cameras;
}

}  // namespace trama
