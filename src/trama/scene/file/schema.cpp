// Every key of a scene file, with its range, for reading and writing alike. look_schema.cpp has
// those of textures and materials.
#include <set>

#include "trama/core/limits.h"
#include "trama/scene/file/fields.h"
#include "trama/scene/file/names.h"
#include "trama/scene/suggestion.h"

namespace trama {
namespace {

template <typename T>
using Visitor = void (*)(Fields&, T&);

/// Visits a default value, and then a default value of `value`'s kind. The second visit gives the
/// defaults of the keys that only that kind has.
template <typename T>
Fields::Visit default_of(const T& value, Visitor<T> visit) {
  return [&value, visit](Fields& fields) {
    T start{};
    visit(fields, start);
    if constexpr (std::is_same_v<T, TextureDescription>) {
      start.kind = value.kind;
    } else if constexpr (std::is_same_v<T, MaterialDescription>) {
      start = {.file = value.file, .under = value.under};
    } else if constexpr (std::is_same_v<T, LightDescription>) {
      start.light.kind = value.light.kind;
    }
    visit(fields, start);
  };
}

template <typename T>
void table(Fields& fields, Fields::Key key, T& value, Visitor<T> visit) {
  fields.table(key, [&](Fields& inner) { visit(inner, value); }, default_of(value, visit));
}

template <typename T>
void array(Fields& fields, Fields::Key key, std::vector<T>& values, Visitor<T> visit) {
  values.resize(fields.count(key, values.size()));
  for (std::size_t i = 0; i < values.size(); ++i) {
    fields.element(
        key, i, [&](Fields& inner) { visit(inner, values[i]); }, default_of(values[i], visit));
  }
}

template <typename T>
void named_tables(Fields& fields, Fields::Key key, std::map<std::string, T>& values,
                  Visitor<T> visit) {
  const auto visit_all = [&](Fields& inner) {
    for (const std::string& name : inner.keys(keys_of(values))) {
      inner.table(
          name, [&](Fields& entry) { visit(entry, values[name]); },
          default_of(values[name], visit));
    }
  };
  fields.table(key, visit_all, [](Fields&) {});
}

void visit_object(Fields& fields, ObjectDescription& object) {
  fields.text("name", object.name);
  fields.path("model", object.model);
  const bool has_shape = fields.has("shape", object.model.empty());
  fields.require(has_shape == object.model.empty(), "an object is either a `model` or a `shape`",
                 "Give one of them");
  if (has_shape) fields.choose("shape", object.shape, shape_names);
  fields.material("material", object.material);
  fields.text("variant", object.variant);
  fields.vec3("position", object.position);
  fields.vec3("rotation", object.rotation_deg);
  fields.vec3("scale", object.scale, true);
}

void visit_assignment(Fields& fields, Assignment& assignment) {
  fields.origin(assignment.origin);
  fields.parts("parts", assignment.parts);
  fields.material("material", assignment.material);
  visit_mapping(fields, assignment.tiling, "tile_size");
}

void visit_decal(Fields& fields, Decal& decal) {
  fields.origin(decal.origin);
  fields.parts("parts", decal.parts);
  visit_plain(fields, decal.print);
  fields.length("reach", decal.reach);
}

void visit_floor(Fields& fields, FloorDescription& floor) {
  fields.choose("type", floor.kind, names::floors);
  fields.material("material", floor.material);
  if (float* height = fields.given("height", floor.height)) fields.length("height", *height, {});
  visit_mapping(fields, floor.tiling, "tile_size");
}

void optional_vec3(Fields& fields, Fields::Key key, std::optional<Vec3>& value) {
  if (Vec3* vector = fields.given(key, value)) fields.vec3(key, *vector);
}

void optional_number(Fields& fields, Fields::Key key, std::optional<float>& value,
                     NumberRange range) {
  if (float* number = fields.given(key, value)) fields.number(key, *number, range);
}

void visit_camera(Fields& fields, CameraDescription& camera) {
  optional_vec3(fields, "position", camera.position);
  optional_vec3(fields, "target", camera.target);
  fields.require(!camera.position || camera.position != camera.target,
                 "the camera stands at the point that it looks at",
                 "Move it, or give another target");
  fields.vec3("up", camera.up);
  fields.number("fov", camera.fov_deg, {0.01, 179});
  fields.length("orthographic_height", camera.orthographic_height);
  optional_number(fields, "azimuth", camera.azimuth_deg, {});
  optional_number(fields, "elevation", camera.elevation_deg, {-90, 90});
  fields.number("zoom", camera.zoom, {0.01, 1000});
}

void visit_light(Fields& fields, LightDescription& description) {
  Light& light = description.light;
  fields.choose("type", light.kind, names::lights);
  const bool is_placed =
      fields.has("position", light.kind != Light::Kind::directional || !description.direction);
  fields.vec3("position", light.position);
  const auto visit_aim = [&] {
    optional_vec3(fields, "direction", description.direction);
    optional_vec3(fields, "target", description.target);
    fields.require(description.direction != Vec3{}, "`direction` has no length",
                   "Give one such as [0, -1, 0]");
  };
  const auto visit_bulb = [&] {
    fields.require(is_placed, "the light has no `position`", "Give one such as [0.5, 1, 0.5]");
    fields.length("radius", light.radius);
  };
  switch (light.kind) {
    case Light::Kind::point:
      visit_bulb();
      break;
    case Light::Kind::directional:
      visit_aim();
      fields.require(is_placed || description.direction, "the light has no `direction`",
                     "Give one such as [0, -1, 0]");
      fields.number("angular_radius", light.angular_radius_deg, {0, 90});
      break;
    case Light::Kind::spot:
      visit_aim();
      visit_bulb();
      fields.number("inner_angle", light.inner_angle_deg, {0, 180});
      fields.number("outer_angle", light.outer_angle_deg, {0.01, 180});
      break;
  }
  fields.color("color", light.intensity);
  optional_number(fields, "intensity", description.intensity, {0, 1e18});
  fields.number("brightness", description.brightness, {0, 1e6});
  fields.flag("shadows", light.casts_shadows);
  fields.points("path", light.path);
  fields.number("orbit", light.orbit, {-1e3, 1e3});
}

void visit_environment(Fields& fields, EnvironmentDescription& environment) {
  fields.path("file", environment.file);
  if (Rgb* color = fields.given("color", environment.color)) fields.color("color", *color);
  if (bool* studio = fields.given("studio", environment.studio)) fields.flag("studio", *studio);
  fields.number("rotation", environment.rotation_deg);
  fields.number("intensity", environment.intensity, {0, 1e6});
  if (bool* visible = fields.given("visible", environment.visible))
    fields.flag("visible", *visible);
  if (Rgb* color = fields.given("background", environment.background))
    fields.color("background", *color);
}

void visit_colourway(Fields& fields, Colourway& colourway) {
  fields.text("name", colourway.name);
  fields.require(!colourway.name.empty(), "the colourway has no `name`", "Give it one");
  const auto visit_edits = [&](Fields& inner) {
    for (const std::string& name : inner.keys(keys_of(colourway.edits)))
      inner.edits(name, colourway.edits[name]);
  };
  fields.table("edits", visit_edits, [](Fields&) {});
  array(fields, "assign", colourway.assignments, visit_assignment);
}

void visit_render(Fields& fields, SceneDescription& scene) {
  SceneSettings& settings = scene.settings;
  fields.text("colourway", scene.colourway);
  fields.integer("width", settings.width, {1, limits::image_side});
  fields.integer("height", settings.height, {1, limits::image_side});
  fields.integer("samples", settings.samples, {0, 1e6});
  fields.integer("components", settings.components, {-1, 1e6});
  fields.number("exposure", settings.exposure, {-30, 30});
  fields.choose("tone_map", settings.tone_map, names::tone_maps);
  fields.flag("transparent", settings.transparent_background);
  fields.flag("path_tracing", settings.path_tracing);
  fields.integer("bounces", settings.bounces, {0, 64});
  fields.flag("mirrors", settings.mirrors);
  fields.flag("ambient_occlusion", settings.ambient_occlusion);
  fields.flag("occlude_lights", settings.occlude_lights);
  fields.length("occlusion_distance", settings.occlusion_distance);
  fields.choose("shadows", settings.shadows, names::shadows);
  fields.integer("shadow_map_size", settings.shadow_map_size, {16, 8192});
  fields.number("shadow_map_tolerance", settings.shadow_map_tolerance, {0, 64});
  fields.number("shadow_map_filter", settings.shadow_map_filter, {0, 8});
  fields.integer("environment_lights", settings.environment_lights, {1, 64});
  fields.path("light_map", settings.light_map, false);
  fields.flag("level_of_detail", settings.level_of_detail);
  fields.flag("displacement", settings.displacement);
  fields.integer("displacement_triangles", scene.displacement_triangles, {1, limits::triangles});
}

void visit_animation(Fields& fields, SceneDescription& scene) {
  fields.integer("frames", scene.animation.frames, {1, 1e6});
  fields.number("fps", scene.animation.frames_per_second, {0.01, 1000});
  fields.number("turntable", scene.animation.turntable, {-1e3, 1e3});
  fields.number("time", scene.time_s, {-1e6, 1e6});
}

}  // namespace

void visit_scene(Fields& fields, SceneDescription& scene) {
  array(fields, "object", scene.objects, visit_object);
  named_tables(fields, "textures", scene.textures, visit_texture);
  named_tables(fields, "materials", scene.materials, visit_material);
  array(fields, "assign", scene.assignments, visit_assignment);
  array(fields, "decal", scene.decals, visit_decal);
  table(fields, "floor", scene.floor, visit_floor);
  table(fields, "camera", scene.camera, visit_camera);
  array(fields, "light", scene.lights, visit_light);
  table(fields, "environment", scene.environment, visit_environment);
  table(fields, "render", scene, visit_render);
  table(fields, "animation", scene, visit_animation);
  array(fields, "colourway", scene.colourways, visit_colourway);
  std::set<std::string> taken;
  for (const Colourway& colourway : scene.colourways) {
    fields.require(taken.insert(colourway.name).second,
                   "two colourways are called \"" + colourway.name + '"', "Rename one");
  }
}

}  // namespace trama
