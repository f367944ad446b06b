// Draws everything that the pixels of one sample share. Every renderer works from this plan, which
// is why the CPU and the GPU give the same picture at any number of samples.
#include "trama/render/sampling/sample_plan.h"

#include <optional>

namespace trama {
namespace {

enum Stream : std::uint32_t { jitter, dither, first_bounce, first_lamp = 1 << 16 };

/// A disc stands for a cone only while the cone is narrow.
constexpr float widest_lamp_deg = 45;

/// The map's colour, if it is the same everywhere.
std::optional<Rgb> uniform_color(const EnvironmentMap& map) {
  const auto values = map.image().values();
  if (!std::equal(values.begin() + 3, values.end(), values.begin())) return {};
  return map.image().rgb(0, 0);
}

Lamp distant_lamp(Vec3 towards, Rgb color, float radius_deg, float reach) {
  return {.kind = Lamp::Kind::distant,
          .color = color,
          .axes = Frame::around(normalize(towards)),
          .radius = std::tan(radians(std::clamp(radius_deg, 0.0F, widest_lamp_deg))),
          .reach = reach};
}

Lamp lamp_for(const Light& light, const SceneSettings& settings) {
  const bool shadows = light.casts_shadows && settings.shadows != SceneSettings::Shadows::off;
  const float reach = shadows ? endless : 0;
  if (light.kind == Light::Kind::directional) {
    return distant_lamp(-light.direction, light.intensity, light.angular_radius_deg, reach);
  }
  Lamp lamp{.color = light.intensity,
            .position = light.position,
            .axes = Frame::around(normalize(-light.direction)),
            .radius = light.radius,
            .reach = reach};
  if (light.kind == Light::Kind::spot) {
    lamp.cos_outer = std::cos(radians(light.outer_angle_deg));
    lamp.cos_inner = std::max(std::cos(radians(light.inner_angle_deg)), lamp.cos_outer + 1e-6F);
  }
  return lamp;
}

void add_environment(const Scene& scene, SamplePlan& plan) {
  const SceneSettings& settings = scene.settings;
  const bool occludes = settings.ambient_occlusion || settings.path_tracing;
  const bool limited = settings.occlusion_distance > 0 && !settings.path_tracing;
  Lamp sky{.kind = Lamp::Kind::sky};
  if (occludes) sky.reach = limited ? settings.occlusion_distance : endless;

  if (!scene.environment.map) {
    plan.occlusion_dims_lights =
        settings.ambient_occlusion && settings.occlude_lights && !settings.path_tracing;
    if (plan.occlusion_dims_lights) plan.lamps.push_back(sky);
    return;
  }
  plan.environment_lights = extract_lights(scene.environment, settings.environment_lights);
  if (const auto color = uniform_color(*scene.environment.map)) {
    sky.color = *color * scene.environment.intensity;
    plan.lamps.push_back(sky);
    return;
  }
  const float reach = settings.shadows == SceneSettings::Shadows::off ? 0 : sky.reach;
  for (const DistantLight& light : plan.environment_lights) {
    plan.lamps.push_back(distant_lamp(light.direction, light.color, light.radius_deg, reach));
  }
}

}  // namespace

Vec2 disc_from_square(Vec2 square) {
  const Vec2 p = square * 2 - Vec2{1, 1};
  if (p == Vec2{}) return p;
  const bool wide = std::abs(p.x) > std::abs(p.y);
  const float angle = pi / 4 * (wide ? p.y / p.x : p.x / p.y);
  return wide ? Vec2{std::cos(angle), std::sin(angle)} * p.x
              : Vec2{std::sin(angle), std::cos(angle)} * p.y;
}

SamplePlan plan_sample(const Scene& scene, int index) {
  SamplePlan plan{.index = index};
  const Vec3 in_pixel = sequence_point(index, jitter).unit();
  plan.jitter = {in_pixel.x, in_pixel.y};
  plan.dither = sequence_point(index, dither).unit();
  // Sample n is filtered over a square of 1.5 / sqrt(n) pixels, so n such squares cover the pixel
  // about twice. Smaller ones leave noise, and larger ones blur.
  const float side = std::min(1.0F, 1.5F / std::sqrt(index + 1.0F));
  plan.footprint = scene.settings.level_of_detail ? side : 0;

  for (const Light& light : scene.lights) plan.lamps.push_back(lamp_for(light, scene.settings));
  plan.light_count = plan.lamps.size();
  add_environment(scene, plan);
  for (std::size_t i = 0; i < plan.lamps.size(); ++i) {
    Lamp& lamp = plan.lamps[i];
    lamp.random = sequence_point(index, first_lamp + i);
    lamp.disc = disc_from_square({lamp.random.unit().x, lamp.random.unit().y});
    if (i >= plan.light_count && lamp.kind == Lamp::Kind::distant) {
      plan.environment_lights[i - plan.light_count].direction = lamp.direction();
    }
  }

  std::uint32_t stream = first_bounce;
  const auto next = [&] { return sequence_point(index, stream++); };
  for (int bounce = 0; bounce <= std::max(scene.settings.bounces, 0); ++bounce) {
    plan.bounces.push_back({next(), next(), next(), next(), next()});
  }
  return plan;
}

int finished_sample_count(const SceneSettings& settings) {
  if (settings.samples > 0) return settings.samples;
  // Paths are noisier than previews, and need four times as many samples to look as clean.
  return settings.path_tracing ? 128 : 32;
}

}  // namespace trama
