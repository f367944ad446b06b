// Chooses what a description leaves open about the camera and the lights, from the subject's shape.
#include "trama/scene/assembly/framing.h"

#include "trama/core/error.h"
#include "trama/core/exhaustive.h"

namespace trama {
namespace {

/// The share of the picture's width or height that the subject takes.
constexpr float filled = 0.84F;
/// A subject is flat along an axis on which it has less than this share of its longest side.
constexpr float max_flat_side = 0.1F;
/// A subject that is this many times as deep as it is wide, such as a shoe, is seen more from the
/// side, so that its length shows.
constexpr float min_long_ratio = 1.5F;
/// The default views. They are a matter of taste: each shows more than one side of a solid subject.
constexpr float usual_azimuth_deg = 25;
constexpr float long_azimuth_deg = 60;
constexpr float usual_elevation_deg = 20;
constexpr float lying_elevation_deg = 55;
/// A light that is nearer to its target than this, in the subject's radii, is inside the subject.
/// It is exposed for the walls around it, and not for the target.
constexpr float min_exposed_distance = 0.6F;

/// The direction from the subject to the camera. It is a three-quarter view, except that the camera
/// faces a flat subject, and looks straight into a room.
Vec3 view_direction(const CameraDescription& camera, const Geometry& geometry) {
  const Vec3 size = geometry.subject.size() / max_component(geometry.subject.size());
  float azimuth = size.z > min_long_ratio * size.x ? long_azimuth_deg : usual_azimuth_deg;
  float elevation = usual_elevation_deg;
  if (geometry.is_room || size.z < max_flat_side) {
    azimuth = elevation = 0;
  } else if (size.x < max_flat_side) {
    azimuth = 90;
    elevation = 0;
  }
  if (size.y < max_flat_side && size.y < std::min(size.x, size.z)) {
    azimuth = 0;
    elevation = lying_elevation_deg;
  }
  azimuth = radians(camera.azimuth_deg.value_or(azimuth));
  elevation = radians(camera.elevation_deg.value_or(elevation));
  return {std::sin(azimuth) * std::cos(elevation), std::sin(elevation),
          std::cos(azimuth) * std::cos(elevation)};
}

std::vector<Vec3> points_to_show(const SceneDescription& description, const Geometry& geometry) {
  if (description.animation.turntable == 0) return geometry.outline;
  // Between steps of 15 degrees, a point swings out by less than 1 % of its radius.
  constexpr int steps = 24;
  const Vec3 center = geometry.subject.center();
  std::vector<Vec3> swept;
  for (int step = 0; step < steps; ++step) {
    const Transform turn = Transform::placed(center, {0, step * 360.0F / steps, 0});
    for (const Vec3 point : geometry.outline) swept.push_back(turn.point(point - center));
  }
  return swept;
}

/// Moves the camera back from its target until the points fit, and if `recenter`, sideways until
/// they are in the middle.
void frame_points(Camera& camera, Vec3 direction, std::span<const Vec3> points, float aspect,
                  bool recenter) {
  camera.position = camera.target + direction;
  const Frame frame = camera_frame({direction, {}, camera.up});
  const float slope_y = filled * std::tan(radians(camera.fov_deg) / 2);
  const Vec2 slopes{slope_y * aspect, slope_y};
  // These are the offsets from the target at which the frustum's four planes just hold all points.
  Bounds sides;
  for (const Vec3 point : points) {
    const Vec3 local = frame.to_local(point - camera.target);
    const Vec3 spread{local.z * slopes.x, local.z * slopes.y, 0};
    sides.low = min(sides.low, local - spread);
    sides.high = max(sides.high, local + spread);
  }
  Vec3 half = max(sides.high, -sides.low);
  if (recenter) {
    half = sides.size() / 2;
    camera.target += frame.to_world({sides.center().x, sides.center().y, 0});
  }
  camera.position = camera.target + direction * std::max(half.x / slopes.x, half.y / slopes.y);
}

/// Whether the light falls with the square of the distance.
bool falls_off(Light::Kind kind) {
  switch (kind) {
    case Light::Kind::point:
    case Light::Kind::spot:
      return true;
    case Light::Kind::directional:
      return false;
  }
  unreachable();
}

}  // namespace

Camera place_camera(const SceneDescription& description, const Geometry& geometry) {
  const CameraDescription& wish = description.camera;
  Camera camera{wish.position.value_or(Vec3{}), wish.target.value_or(geometry.subject.center()),
                wish.up, wish.fov_deg, wish.orthographic_height};
  if (wish.position) {
    if (length(camera.position - camera.target) > 0) return camera;
    throw RequestError("camera", "it stands at the point that it looks at",
                       "Move it, or give another target");
  }
  const Vec3 direction = view_direction(wish, geometry);
  const float aspect = static_cast<float>(description.settings.width) / description.settings.height;
  frame_points(camera, direction, points_to_show(description, geometry), aspect, !wish.target);
  const float distance =
      std::max(length(camera.position - camera.target), geometry.subject.radius());
  camera.position = camera.target + direction * (distance / wish.zoom);
  return camera;
}

std::vector<Light> place_lights(const SceneDescription& description, const Bounds& subject) {
  const auto sharing = std::ranges::count_if(
      description.lights, [](const LightDescription& wish) { return !wish.intensity; });
  std::vector<Light> lights;
  for (const LightDescription& wish : description.lights) {
    Light light = wish.light;
    const Vec3 target = wish.target.value_or(subject.center());
    const Vec3 aim = wish.direction.value_or(target - light.position);
    light.direction = length(aim) > 0 ? normalize(aim) : Vec3{0, -1, 0};
    // Lights from several sides overlap only in part, so each is dimmed by less than their count.
    float intensity = 1 / std::sqrt(std::max<float>(sharing, 1));
    if (falls_off(light.kind)) {
      intensity *= square(
          std::max(length(target - light.position), min_exposed_distance * subject.radius()));
    }
    light.intensity *= wish.intensity.value_or(intensity) * wish.brightness;
    light.inner_angle_deg = std::min(light.inner_angle_deg, light.outer_angle_deg);
    lights.push_back(std::move(light));
  }
  return lights;
}

}  // namespace trama
