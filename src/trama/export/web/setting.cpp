// The camera, the lamps and the environment.
#include <fmt/core.h>

#include "trama/export/web/manifest.h"
#include "trama/export/web/page_layout.h"
#include "trama/material/container/planes.h"
#include "trama/material/plain/plain_albedo.h"
#include "trama/render/program/shader_layout.h"
#include "trama/texture/prefilter.h"

namespace trama::web {
namespace {

/// This bounds the memory of shadow maps: a lamp within the subject takes six, of 4 MB each.
constexpr int max_mapped_lamps = 8;
/// Each sample adds its random numbers to the page's size.
constexpr int max_samples = 64;
/// A lamp of the environment counts as a sun if its radius is below this, at a distance of 1, and
/// it has more than this share of the light. Looser limits give crisper shadows, but more maps.
constexpr float max_sun_radius = 0.2F;
constexpr float min_sun_share = 1.0F / 8;

Json json_of(const Frame& axes) {
  Json columns;
  for (const Vec3 axis : {axes.tangent, axes.bitangent, axes.normal}) {
    for (int c = 0; c < 3; ++c) columns.push_back(axis[c]);
  }
  return columns;
}

Json write_camera(const Scene& scene) {
  const Camera& camera = scene.camera;
  const Frame axes = camera_frame(camera);
  const bool parallel = camera.orthographic_height > 0;
  return {
      {"target", web::json_of(camera.target - scene.subject().center())},
      {"axes", json_of(axes)},
      {"distance", length(camera.position - camera.target)},
      {"span", parallel ? camera.orthographic_height : 2 * std::tan(radians(camera.fov_deg) / 2)},
      {"parallel", parallel},
      {"aspect", 1.0 * scene.settings.width / scene.settings.height}};
}

/// Whether lamp i needs a shadow map. The wide lamps of the environment do not, since baked
/// occlusion gives their soft shadows well.
bool wants_map(const SamplePlan& plan, std::size_t i) {
  if (i < plan.light_count) return true;
  float total = 0;
  for (const DistantLight& light : plan.environment_lights) total += luminance(light.color);
  const Lamp& lamp = plan.lamps[i];
  return lamp.kind == Lamp::Kind::distant && lamp.radius < max_sun_radius &&
         luminance(lamp.color) > total * min_sun_share;
}

Json write_lamps(const SamplePlan& plan, Vec3 center, const Progress& progress) {
  Json lamps = Json::array();
  int maps = 0;
  for (std::size_t i = 0; i < std::min<std::size_t>(plan.lamps.size(), max_lamps); ++i) {
    const Lamp& lamp = plan.lamps[i];
    const bool is_environment = i >= plan.light_count;
    const bool has_map = lamp.reach > 0 && wants_map(plan, i) && ++maps <= max_mapped_lamps;
    lamps.push_back({{"kind", shader::number_of(lamp.kind)},
                     {"shadows", has_map                            ? "map"
                                 : lamp.reach > 0 && is_environment ? "baked"
                                                                    : "none"},
                     {"environment", is_environment},
                     {"color", web::json_of(lamp.color)},
                     {"position", web::json_of(lamp.position - center)},
                     {"axes", json_of(lamp.axes)},
                     {"radius", lamp.radius},
                     {"cosInner", lamp.cos_inner},
                     {"cosOuter", lamp.cos_outer}});
    if (maps == max_mapped_lamps + 1 && lamp.reach > 0 && !is_environment) {
      progress.warn(
          fmt::format("On the page, only the first {} lights cast shadows.", max_mapped_lamps));
    }
  }
  if (plan.lamps.size() > max_lamps) {
    progress.warn(
        fmt::format("The scene has {} lights, counting those that stand for its environment. The "
                    "page leaves out all but the first {}.",
                    plan.lamps.size(), max_lamps));
  }
  return lamps;
}

/// The renderer's own samples, so that the page comes to the same picture.
Json write_samples(const Scene& scene) {
  const auto brief = [](float value) { return std::round(value * 1e4) / 1e4; };
  Json samples;
  for (int i = 0; i < std::min(finished_sample_count(scene.settings), max_samples); ++i) {
    const SamplePlan plan = plan_sample(scene, i);
    std::vector<std::array<double, 2>> discs;
    discs.reserve(plan.lamps.size());
    for (const Lamp& lamp : plan.lamps) discs.push_back({brief(lamp.disc.x), brief(lamp.disc.y)});
    samples.push_back({{"jitter", {plan.jitter.x, plan.jitter.y}},
                       {"dither", web::json_of(plan.dither)},
                       {"footprint", plan.footprint},
                       {"discs", discs}});
  }
  return samples;
}

Json write_environment(const Scene& scene, bool has_plain, Blobs& blobs) {
  const auto& [map, rotation_deg, intensity] = scene.environment;
  const bool visible =
      map && scene.environment_is_visible && !scene.settings.transparent_background;
  Json maps = Json::array();
  const auto add = [&](const Image& whole, int max_width, float step) {
    const Image image = resize_lat_long(whole, std::clamp(whole.width(), 2, max_width));
    ByteWriter bytes;
    write_logarithms(bytes, image, step);
    maps.push_back({{"blob", blobs.add(bytes.release())},
                    {"width", image.width()},
                    {"height", image.height()}});
  };
  // The steps are in octaves. The smoother a map is, the sooner coarse steps would show as bands.
  if (map && (visible || has_plain)) add(map->image(), visible ? 1024 : 256, 1.0F / 24);
  if (map && has_plain) {
    for (const Image& image : map->prefiltered().specular) add(image, 128, 1.0F / 48);
    add(map->prefiltered().diffuse, 128, 1.0F / 128);
  }
  return {{"intensity", intensity},
          {"rotation", radians(rotation_deg)},
          {"visible", visible},
          {"maps", maps}};
}

Bytes pack_albedos() {
  std::vector<Plane> planes;
  const PlainAlbedos& albedos = plain_albedos();
  for (const auto* table : {&albedos.facing, &albedos.grazing, &albedos.sheen}) {
    Plane& plane = planes.emplace_back();
    for (const float value : *table)
      plane.push_back(std::lrint(std::min(value * unit_albedo, 32767.0F)));
  }
  ByteWriter bytes;
  write_planes(bytes, planes, PlainAlbedos::size);
  return bytes.release();
}

}  // namespace

void write_setting(const Scene& scene, bool has_plain, Blobs& blobs, Json& manifest,
                   const Progress& progress) {
  const SceneSettings& settings = scene.settings;
  const SamplePlan plan = plan_sample(scene, 0);
  const Vec3 center = scene.subject().center();
  const Bounds& all = scene.geometry->bounds;
  const float alpha = settings.transparent_background ? 0 : 1;
  const Rgb background = scene.background * alpha;
  manifest["setting"] = {
      {"radius", scene.subject().radius()},
      {"reach", length(all.center() - center) + all.radius()},
      {"floor", scene.floor() ? Json(scene.geometry->parts[*scene.floor()].bounds.high.y - center.y)
                              : Json()},
      {"catchesShadows", scene.floor() && scene.floor_catches_shadows},
      {"occlusionDimsLights", plan.occlusion_dims_lights},
      {"background", {background.x, background.y, background.z, alpha}},
      {"gain", std::exp2(settings.exposure)},
      {"neutral", settings.tone_map == SceneSettings::ToneMap::neutral},
      {"shadowSize", std::min(settings.shadow_map_size, max_texture_side)},
      {"shadowTolerance", settings.shadow_map_tolerance},
      {"shadowFilter", settings.shadow_map_filter}};
  manifest["camera"] = write_camera(scene);
  manifest["lamps"] = write_lamps(plan, center, progress);
  manifest["samples"] = write_samples(scene);
  manifest["environment"] = write_environment(scene, has_plain, blobs);
  manifest["albedos"] = blobs.add(has_plain ? pack_albedos() : Bytes());
}

}  // namespace trama::web
