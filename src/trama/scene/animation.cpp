#include "trama/scene/scene.h"
#include "trama/scene/transform.h"

namespace trama {
namespace {

/// The part of `turns` * `loops` that is left over after whole turns, in degrees.
float angle_deg(float turns, double loops) {
  return static_cast<float>(360 * std::fmod(turns * loops, 1.0));
}

Transform turn_about(Vec3 center, float degrees) {
  if (degrees == 0) return {};
  return Transform::placed(center, {0, degrees, 0}) * Transform{.origin = -center};
}

void move(Light& light, const Transform& transform) {
  light.position = transform.point(light.position);
  light.direction = transform.vector(light.direction);
}

Vec3 along_path(const Light& light, double loops) {
  const std::size_t count = light.path.size() + 1;
  const auto stop = [&](std::size_t i) {
    return i % count == 0 ? light.position : light.path[i % count - 1];
  };
  const double place = (loops - std::floor(loops)) * count;
  const auto leg = static_cast<std::size_t>(place);
  return mix(stop(leg), stop(leg + 1), static_cast<float>(place - leg));
}

}  // namespace

Scene at_frame(const Scene& scene, int frame) {
  const double loops = static_cast<double>(frame) / scene.animation.frames;
  const Vec3 center = scene.subject().center();
  const float table_deg = -angle_deg(scene.animation.turntable, loops);
  const Transform table = turn_about(center, table_deg);

  Scene moved = scene;
  moved.time_s += frame / scene.animation.frames_per_second;
  moved.camera.position = table.point(scene.camera.position);
  moved.camera.target = table.point(scene.camera.target);
  if (table_deg != 0) moved.camera.up = table.vector(camera_frame(scene.camera).bitangent);
  moved.environment.rotation_deg += table_deg;
  for (Light& light : moved.lights) {
    light.position = along_path(light, loops);
    move(light, table * turn_about(center, angle_deg(light.orbit, loops)));
  }
  return moved;
}

}  // namespace trama
