#include "trama/scene/assembly/framing.h"

#include "trama/core/error.h"

namespace trama {
namespace {

/// The share of the picture's width or height that the subject takes.
constexpr float filled = 0.84F;

/// From the subject to the camera: a three-quarter view, but square on to whatever is flat, and
/// into a room.
Vec3 view_direction(const CameraDescription& camera, const Geometry& geometry) {
  const Vec3 size = geometry.subject.size() / max_component(geometry.subject.size());
  float azimuth = size.z > 1.5F * size.x ? 60 : 25;
  float elevation = 20;
  if (geometry.is_room || size.z < 0.1F) {
    azimuth = elevation = 0;
  } else if (size.x < 0.1F) {
    azimuth = 90;
    elevation = 0;
  }
  if (size.y < 0.1F && size.y < std::min(size.x, size.z)) {
    azimuth = 0;
    elevation = 55;
  }
  azimuth = radians(camera.azimuth_deg.value_or(azimuth));
  elevation = radians(camera.elevation_deg.value_or(elevation));
  return {std::sin(azimuth) * std::cos(elevation), std::sin(elevation),
          std::cos(azimuth) * std::cos(elevation)};
}

std::vector<Vec3> points_to_show(const SceneDescription& description, const Geometry& geometry) {
  if (description.animation.turntable == 0) return geometry.outline;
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
void fit(Camera& camera, Vec3 direction, std::span<const Vec3> points, float aspect,
         bool recenter) {
  camera.position = camera.target + direction;
  const Frame frame = camera_frame({direction, {}, camera.up});
  const float slope_y = filled * std::tan(radians(camera.fov_deg) / 2);
  const Vec2 slopes{slope_y * aspect, slope_y};
  // Each side of the view is a plane. These are how far each must stand from the target.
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
  fit(camera, direction, points_to_show(description, geometry), aspect, !wish.target);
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
    // Lights from several sides overlap only in part. One that is inside the subject lights the
    // walls around it, not its middle.
    float intensity = 1 / std::sqrt(std::max<float>(sharing, 1));
    if (light.kind != Light::Kind::directional) {
      intensity *= square(std::max(length(target - light.position), 0.6F * subject.radius()));
    }
    light.intensity *= wish.intensity.value_or(intensity) * wish.brightness;
    light.inner_angle_deg = std::min(light.inner_angle_deg, light.outer_angle_deg);
    lights.push_back(std::move(light));
  }
  return lights;
}

}  // namespace trama
