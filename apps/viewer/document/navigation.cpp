#include "viewer/document/navigation.h"

#include "trama/core/exhaustive.h"

namespace trama::viewer {
namespace {

/// How far a drag over the picture's height turns the camera. More is quicker, and less precise.
constexpr float degrees_per_height = 220;
/// The camera stops short of the poles, where it could not stay upright.
constexpr float max_elevation_deg = 89.0F;
/// Zooming stays between the subject's radius divided by the first and multiplied by the second, so
/// that the user cannot lose the subject.
constexpr int max_zoom_in = 50;
constexpr int max_zoom_out = 100;

float distance_of(const Camera& camera) { return length(camera.position - camera.target); }

/// How many metres the picture spans from top to bottom, at this depth.
float picture_height(const Camera& camera, float depth) {
  if (camera.orthographic_height > 0) return camera.orthographic_height;
  return 2 * depth * std::tan(radians(camera.fov_deg) / 2);
}

}  // namespace

CameraDescription fixed(const Camera& camera) {
  return {camera.position, camera.target, camera.up, camera.fov_deg, camera.orthographic_height};
}

Bearing Bearing::of(Vec3 offset) {
  return {degrees(std::atan2(offset.x, offset.z)),
          degrees(std::atan2(offset.y, std::hypot(offset.x, offset.z))), length(offset)};
}

Vec3 Bearing::offset() const {
  const float around = radians(azimuth_deg);
  const float up = radians(elevation_deg);
  return Vec3{std::sin(around) * std::cos(up), std::sin(up), std::cos(around) * std::cos(up)} *
         distance;
}

Camera orbited(Camera camera, Vec2 drag) {
  Bearing bearing = Bearing::of(camera.position - camera.target);
  bearing.azimuth_deg -= drag.x * degrees_per_height;
  bearing.elevation_deg = std::clamp(bearing.elevation_deg - drag.y * degrees_per_height,
                                     -max_elevation_deg, max_elevation_deg);
  camera.position = camera.target + bearing.offset();
  camera.up = {0, 1, 0};
  return camera;
}

Camera panned(Camera camera, Vec2 drag) {
  const Vec3 shift = camera_frame(camera).to_world({drag.x, drag.y, 0}) *
                     picture_height(camera, distance_of(camera));
  camera.position -= shift;
  camera.target -= shift;
  return camera;
}

Camera zoomed(Camera camera, float factor, Vec2 place, const Bounds& subject) {
  const float distance = distance_of(camera);
  const float nearest = std::min(distance, subject.radius() / max_zoom_in);
  const float farthest = std::max(distance, subject.radius() * max_zoom_out);
  const float scale = std::clamp(distance / factor, nearest, farthest) / distance;
  const Vec3 anchor = unproject(camera, place, distance);
  camera.position = mix(anchor, camera.position, scale);
  camera.target = mix(anchor, camera.target, scale);
  camera.orthographic_height *= scale;
  return camera;
}

CameraDescription framing_all(const Camera& camera) {
  const Bearing bearing = Bearing::of(camera.position - camera.target);
  return {.fov_deg = camera.fov_deg,
          .azimuth_deg = bearing.azimuth_deg,
          .elevation_deg = bearing.elevation_deg};
}

Camera framing(Camera camera, const Bounds& bounds, float aspect) {
  const float reach = bounds.radius() / std::min(aspect, 1.0F);
  const Vec3 back = camera_frame(camera).normal;
  camera.target = bounds.center();
  camera.position = camera.target + back * (reach / std::sin(radians(camera.fov_deg) / 2));
  if (camera.orthographic_height > 0) camera.orthographic_height = 2 * reach;
  return camera;
}

float depth_of(const Camera& camera, Vec3 point) {
  return dot(camera.position - point, camera_frame(camera).normal);
}

Vec2 project(const Camera& camera, Vec3 point) {
  const Vec3 local = camera_frame(camera).to_local(point - camera.position);
  return Vec2{local.x, local.y} /
         picture_height(camera, std::max(-local.z, 1e-3F * distance_of(camera)));
}

Vec3 unproject(const Camera& camera, Vec2 place, float depth) {
  const Vec2 across = place * picture_height(camera, depth);
  return camera.position + camera_frame(camera).to_world({across.x, across.y, -depth});
}

Vec3 place_for_light(const Scene& scene) {
  // New lamps take turns among these places near the top and the sides of the picture.
  constexpr std::array<Vec2, 5> places{
      {{-0.4F, 0.38F}, {0.4F, 0.38F}, {0, 0.42F}, {-0.45F, 0.1F}, {0.45F, 0.1F}}};
  const float middle =
      std::max(depth_of(scene.camera, scene.subject().center()), scene.subject().radius() / 10);
  return unproject(scene.camera, places[scene.lights.size() % places.size()],
                   std::max(middle - scene.subject().radius(), 0.4F * middle));
}

float shown_tile_width(const Scene& scene, std::uint32_t part) {
  const std::vector<const MappedMaterial*> layers = mapped_materials_of(*scene.surfaces[part]);
  if (layers.empty()) return 0;
  const Mapping& mapping = layers[0]->mapping;
  switch (mapping.shape) {
    case Mapping::Shape::uv:
    case Mapping::Shape::second_uv:
      return scene.geometry->parts[part].metres_per_uv.x /
             std::max(std::abs(mapping.transform.scale.x), 1e-9F);
    case Mapping::Shape::plane:
    case Mapping::Shape::cylinder:
    case Mapping::Shape::sphere:
    case Mapping::Shape::box:
    case Mapping::Shape::triplanar:
      return mapping.placement.size_m;
  }
  unreachable();
}

}  // namespace trama::viewer
