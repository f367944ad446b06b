#include "cli/scene_options.h"

#include "cli/material_flags.h"
#include "cli/values.h"
#include "trama/core/file.h"
#include "trama/core/text/text.h"
#include "trama/scene/build_scene.h"
#include "trama/scene/file/names.h"
#include "trama/scene/scene_file.h"

namespace trama::cli {
namespace {

using Text = const std::string&;
using Described = SceneDescription&;

template <typename Enum>
auto choice_of(std::span<const std::string_view> names) {
  return [names](Text text) {
    return static_cast<Enum>(parse_choice(text, {names.begin(), names.end()}));
  };
}

auto float_in(float low, float high) {
  return [=](Text text) { return parse_float(text, low, high); };
}

auto int_in(int low, int high) {
  return [=](Text text) { return parse_int(text, low, high); };
}

std::string as_is(Text text) { return text; }

float parse_size(Text text) {
  const std::optional<float> metres = parse_length(text);
  if (!metres || *metres <= 0) throw UsageError("expected a length such as 0.05, 5cm or 50mm");
  return *metres;
}

/// Adds flags under one heading of the help. Values are parsed at once, so that wrong usage is
/// reported before any file is read.
class Flags {
 public:
  Flags(Command& command, SceneOptions& options, std::string group)
      : command_(command), options_(options), group_(std::move(group)) {}

  template <typename Parse, typename Apply>
  void add(const char* name, const char* value, const char* help, Parse parse, Apply apply,
           bool repeatable = false) {
    add_option(name, value, help, repeatable, [&options = options_, parse, apply](Text text) {
      options.changes.emplace_back(
          [parsed = parse(text), apply](Described scene) { apply(scene, parsed); });
    });
  }

  /// For a flag that sets one of the scene's settings.
  template <typename Parse, typename Value>
  void setting(const char* name, const char* value, const char* help, Parse parse,
               Value SceneSettings::* field) {
    add(name, value, help, parse,
        [field](Described scene, const Value& parsed) { scene.settings.*field = parsed; });
  }

  /// For a flag that applies to the --material or --floor before it.
  template <typename Parse, typename Apply>
  void detail(const char* name, const char* value, const char* help, Parse parse, Apply apply) {
    add_option(name, value, help, true, [&options = options_, parse, apply](Text text) {
      options.material_flags.back().changes.emplace_back(
          [parsed = parse(text), apply](Described scene, Assignment& to) {
            apply(scene, to, parsed);
          });
    });
  }

  void add_option(const char* name, const char* value, const char* help, bool repeatable,
                  Setter set) {
    command_.add({name, value, help, std::move(set), false, repeatable, group_});
  }

 private:
  Command& command_;
  SceneOptions& options_;
  std::string group_;
};

Edit parse_edit_flag(Text text) { return parse_as_usage(parse_edit, text); }

/// The assignment's material, to be changed for it alone, or null if that is not a measured one.
MaterialDescription* measured_for(Described scene, Assignment& assignment) {
  if (assignment.material.empty() || scene.materials.at(assignment.material).file.empty())
    return nullptr;
  assignment.material = unshare_material(scene, assignment.material);
  return &scene.materials[assignment.material];
}

bool yes(Text /*text*/) { return true; }

void add_material_flags(Flags flags, SceneOptions& options) {
  flags.add_option("--material", "[PART=]FILE",
                   "A .trama file, an image or a #colour, on the whole model or on PART: a slot, a "
                   "mesh, or island:0-3,7 (see `trama info MODEL`)",
                   true,
                   [&options](Text text) { options.material_flags.push_back({false, text}); });
  flags.add_option("--floor", "FILE",
                   "A ground under the model: a material as above, `shadow` or `none`", true,
                   [&options](Text text) { options.material_flags.push_back({true, text}); });
  flags.detail(
      "--tile-size", "LENGTH",
      "The width of a tile (0.05, 5cm) of the --material or --floor before it, or else of all",
      parse_size, [](Described, Assignment& to, float size) { to.tiling.size = size; });
  flags.detail("--tile-rotation", "DEG", "Turns its tiles anticlockwise", float_in(-1e6F, 1e6F),
               [](Described, Assignment& to, float angle) { to.tiling.rotation_deg = angle; });
  flags.detail("--mapping", "NAME", "Lays them by uv, plane, cylinder, sphere, box or triplanar",
               choice_of<Mapping::Shape>(names::mappings),
               [](Described, Assignment& to, Mapping::Shape shape) { to.tiling.shape = shape; });
  flags.detail("--displace", "", "Moves the surface by its heights, if it is a relief material",
               yes, [](Described scene, Assignment& to, bool) {
                 if (auto* material = measured_for(scene, to))
                   material->displacement = {.from_relief = true};
               });
  flags.detail("--edit", "EDIT", "Edits it, as `trama edit` would: recolor=#c0392b, gloss=0, ...",
               parse_edit_flag, [](Described scene, Assignment& to, const Edit& edit) {
                 if (auto* material = measured_for(scene, to)) material->edits.push_back(edit);
               });
  flags.add("--colourway", "NAME", "One of the scene file's colourways", as_is,
            [](Described scene, Text name) { scene.colourway = name; });
  flags.setting("--components", "N",
                "Use only the first N residual components; 0 is the lobes alone",
                int_in(0, 1'000'000), &SceneSettings::components);
}

void add_model_flags(Flags flags) {
  flags.add(
      "--shape", "NAME",
      "Shows a material on a cloth, cushion, sphere, plane, box, cylinder or torus",
      choice_of<Shape>(shape_names), [](Described scene, Shape shape) {
        if (scene.objects.size() != 1 || !scene.objects[0].model.empty()) {
          throw UsageError("--shape is for a material by itself, and SCENE has objects of its own");
        }
        scene.objects[0].shape = shape;
      });
  flags.add("--variant", "NAME", "One of a glTF model's own material variants", as_is,
            [](Described scene, Text name) {
              for (ObjectDescription& object : scene.objects)
                object.variant = object.model.empty() ? "" : name;
            });
  const auto parse_unit = [](Text text) {
    parse_choice(text, {"mm", "cm", "m", "in"});
    return *parse_length("1" + text);
  };
  flags.add("--units", "mm|cm|m|in", "What a unit of the model is", parse_unit,
            [](Described scene, float metres) {
              for (ObjectDescription& object : scene.objects)
                object.scale *= object.model.empty() ? 1 : metres;
            });
  flags.add(
      "--up", "y|z", "The model's upward axis",
      [](Text text) { return parse_choice(text, {"y", "z"}) == 1; },
      [](Described scene, bool is_z) {
        for (ObjectDescription& object : scene.objects)
          object.rotation_deg.x -= is_z && !object.model.empty() ? 90 : 0;
      });
}

void add_camera_flags(Flags flags) {
  flags.add("--camera", "X,Y,Z", "Where the camera stands, in metres with y up", parse_vec3,
            [](Described scene, Vec3 point) { scene.camera.position = point; });
  flags.add("--target", "X,Y,Z", "What it looks at", parse_vec3,
            [](Described scene, Vec3 point) { scene.camera.target = point; });
  flags.add("--fov", "DEG", "Its field of view, from top to bottom", float_in(0.01F, 179),
            [](Described scene, float angle) { scene.camera.fov_deg = angle; });
  flags.add(
      "--from", "AZIMUTH,ELEVATION", "Frames the model from this direction, in degrees",
      [](Text text) { return parse_numbers(text, 2, "AZIMUTH,ELEVATION"); },
      [](Described scene, const std::vector<float>& angles) {
        scene.camera.position.reset();
        scene.camera.azimuth_deg = angles[0];
        scene.camera.elevation_deg = std::clamp(angles[1], -90.0F, 90.0F);
      });
  flags.add("--zoom", "FACTOR", "Brings a camera that frames the model nearer",
            float_in(0.01F, 1000), [](Described scene, float zoom) { scene.camera.zoom = zoom; });
  flags.add("--turntable", "FRAMES", "Turns the model once in this many frames",
            int_in(1, 1'000'000), [](Described scene, int frames) {
              scene.animation.frames = frames;
              scene.animation.turntable = 1;
            });
  flags.add("--time", "SECONDS", "The time of the first frame, for textures that change",
            float_in(-1e6F, 1e6F), [](Described scene, float time) { scene.time_s = time; });
}

void add_light_flags(Flags flags) {
  flags.add(
      "--point-light", "X,Y,Z", "Adds a light, as bright as the model needs", parse_vec3,
      [](Described scene, Vec3 point) { scene.lights.push_back({.light = {.position = point}}); },
      true);
  flags.add(
      "--environment", "FILE",
      "Light from all around: a latitude-longitude or cube map, a #colour, `studio` or `none`",
      as_is, [](Described scene, Text text) {
        EnvironmentDescription& environment = scene.environment;
        environment.color = parse_marked_color(text);
        environment.studio = text == "studio";
        environment.file = environment.color || text == "studio" || text == "none" ? "" : text;
      });
  flags.add("--environment-rotation", "DEG", "Turns it about the y axis", float_in(-1e6F, 1e6F),
            [](Described scene, float angle) { scene.environment.rotation_deg = angle; });
  flags.add("--environment-intensity", "FACTOR", "Brightens or dims it", float_in(0, 1e6F),
            [](Described scene, float factor) { scene.environment.intensity = factor; });
  flags.add("--background", "COLOUR", "What shows behind the model, in place of the environment",
            parse_rgb, [](Described scene, Rgb color) {
              scene.environment.background = color;
              scene.environment.visible = false;
            });
  flags.add("--ao", "on|off", "Ambient occlusion. Without an environment, `on` dims the lights",
            parse_switch, [](Described scene, bool is_on) {
              scene.settings.ambient_occlusion = scene.settings.occlude_lights = is_on;
            });
  flags.setting("--shadows", "rays|maps|off", "How shadows are found",
                choice_of<SceneSettings::Shadows>(names::shadows), &SceneSettings::shadows);
  flags.setting("--light-map", "FILE", "Baked light to use", as_is, &SceneSettings::light_map);
}

void add_picture_flags(Flags flags) {
  flags.add("--resolution", "WxH", "The picture's size", parse_resolution,
            [](Described scene, std::pair<int, int> size) {
              std::tie(scene.settings.width, scene.settings.height) = size;
            });
  flags.setting("--spp", "N", "Samples for each pixel", int_in(1, 1'000'000),
                &SceneSettings::samples);
  flags.setting("--path-trace", "", "Follow light as it bounces, for final pictures", yes,
                &SceneSettings::path_tracing);
  flags.setting("--bounces", "N", "The most bounces or mirror reflections", int_in(0, 64),
                &SceneSettings::bounces);
  flags.setting("--mirrors", "on|off", "Mirror reflections", parse_switch, &SceneSettings::mirrors);
  flags.setting("--lod", "on|off", "Level of detail", parse_switch,
                &SceneSettings::level_of_detail);
  flags.setting("--displacement", "on|off", "Whether materials may move the surface", parse_switch,
                &SceneSettings::displacement);
  flags.setting("--exposure", "STOPS", "Brighter or darker", float_in(-30, 30),
                &SceneSettings::exposure);
  flags.setting("--tone-map", "neutral|none", "How highlights are compressed",
                choice_of<SceneSettings::ToneMap>(names::tone_maps), &SceneSettings::tone_map);
  flags.setting("--transparent", "", "Leave the background transparent", yes,
                &SceneSettings::transparent_background);
}

}  // namespace

SceneOptions& add_scene_options(Command& command, bool is_scene_required) {
  auto& options = command.make_state<SceneOptions>();
  command.add({"SCENE", "FILE",
               "A .toml scene, a model (glTF, GLB, OBJ, PLY, STL, FBX), a .trama material, or a "
               "built-in shape",
               into(options.scene), is_scene_required});
  command.add({"--save-scene", "OUT.toml",
               "Also write the scene, with these flags, as a scene file", into(options.save_path)});
  add_material_flags({command, options, "Materials"}, options);
  add_model_flags({command, options, "Model"});
  add_camera_flags({command, options, "Camera and motion"});
  add_light_flags({command, options, "Light"});
  add_picture_flags({command, options, "Picture"});
  return options;
}

SceneDescription load_description(const SceneOptions& options, const Progress& progress,
                                  const SceneSettings& defaults) {
  SceneDescription scene = open_scene(options.scene, progress);
  if (file_extension(options.scene) != ".toml") scene.settings = defaults;
  for (const auto& change : options.changes) change(scene);
  apply_material_flags(options.material_flags, scene);
  if (!options.save_path.empty()) save_scene_file(options.save_path, scene);
  return scene;
}

Scene load_scene(const SceneOptions& options, const Progress& progress,
                 const SceneSettings& defaults) {
  return build_scene(load_description(options, progress, defaults), progress);
}

}  // namespace trama::cli
