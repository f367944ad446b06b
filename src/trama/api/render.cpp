#include "trama/api/render.h"

#include <fmt/core.h>

#include "trama/api/convert.h"
#include "trama/render/renderer.h"
#include "trama/scene/build_scene.h"
#include "trama/scene/scene_file.h"

namespace trama::api {
namespace {

/// The limit that scene files have too. It keeps squared distances finite.
constexpr float max_coordinate_m = 1e9F;

Vec3 to_point(Vector vector) {
  const Vec3 point = to_vec3(vector);
  if (is_finite(point) && max_component(max(point, -point)) <= max_coordinate_m) return point;
  throw RequestError("", "a position is not finite, or too far away",
                     "Give three numbers within ±1e9, in metres");
}

void apply(const RenderOptions& options, SceneDescription& scene) {
  if (options.width != 0 || options.height != 0) {
    require_image_size("", options.width, options.height);
    scene.settings.width = options.width;
    scene.settings.height = options.height;
  }
  if (options.samples < 0 || options.fov_deg < 0 || options.fov_deg >= 180) {
    throw RequestError("", "the samples or the field of view are out of range",
                       "Give a positive number, and less than 180 degrees");
  }
  if (options.samples > 0) scene.settings.samples = options.samples;
  if (options.fov_deg > 0) scene.camera.fov_deg = options.fov_deg;
  if (options.camera) scene.camera.position = to_point(*options.camera);
  if (options.target) scene.camera.target = to_point(*options.target);
  for (const Vector light : options.point_lights)
    scene.lights.push_back({.light = {.position = to_point(light)}});
  if (!options.environment.empty()) scene.environment.file = options.environment;
  if (!options.colourway.empty()) scene.colourway = options.colourway;
}

}  // namespace

Picture render(const std::string& scene, const RenderOptions& options, const Progress& progress) {
  SceneDescription description = open_scene(scene, progress.part(0, 0));
  apply(options, description);
  SceneBuilder builder;
  std::vector<Assignment>& assignments = shown_assignments(description);
  for (const Dress& given : options.materials) {
    const std::string name = fmt::format("given material {}.trama", assignments.size());
    builder.provide(name, given.material.inner());
    assignments.push_back({given.parts,
                           add_material(description, name),
                           {.size = given.tile_size_m > 0 ? given.tile_size_m : 0}});
  }
  const Scene built = builder.build(description, progress.part(0, 0.1));
  Image image = trama::render(built, progress.part(0.1, 1));
  return to_picture(options.tone_mapped ? develop(std::move(image), tone_of(built.settings))
                                        : image);
}

}  // namespace trama::api
