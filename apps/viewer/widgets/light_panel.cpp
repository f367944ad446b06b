#include "trama/core/file.h"
#include "viewer/document/navigation.h"
#include "viewer/session/dialogs.h"
#include "viewer/widgets/form.h"
#include "viewer/widgets/panels.h"

namespace trama::viewer {
namespace {

enum Surroundings { studio, even, dark, ask, from_file };

int surroundings_of(const SceneDescription& scene) {
  if (!scene.environment.file.empty()) return from_file;
  if (scene.environment.color) return even;
  return is_lit_by_studio(scene) ? studio : dark;
}

void choose_surroundings(Workspace& workspace, int choice) {
  if (choice == from_file) return;
  if (choice == ask) {
    const std::string path = ask_file("Choose an Environment", filters::images);
    if (!path.empty()) workspace.opener.open_environment(path);
    return;
  }
  Session& session = workspace.session;
  session.change("Choose an Environment", [&](SceneDescription& scene) {
    scene.environment = {.studio = choice == studio, .background = scene.environment.background};
    if (choice == even) scene.environment.color = grey(0.8F);
    // Without a lamp, the picture would be black.
    if (choice == dark && scene.lights.empty() && session.built() != nullptr) {
      add_light(scene, *session.built(), place_for_light(*session.built()));
      scene.lights[0].brightness = 1;
    }
  });
}

void add_environment_controls(Form& form, Workspace& workspace) {
  Session& session = workspace.session;
  const EnvironmentDescription& around = session.scene().environment;
  const auto change = [&session](const char* name, const Setter<EnvironmentDescription&>& apply) {
    session.change(name, [&](SceneDescription& scene) { apply(scene.environment); });
  };
  const auto is = [&session](auto... kinds) {
    return [=, &session] { return ((surroundings_of(session.scene()) == kinds) || ...); };
  };
  form.section("Environment");
  form.choice(
      {"Light from", "What surrounds the model and lights it. You can also drop an .hdr or .exr"},
      [&around] {
        std::vector<std::string> items{"Photo studio", "Even light", "Lamps only", "A panorama…"};
        if (!around.file.empty()) items.push_back(file_name(around.file));
        return items;
      },
      [&session] { return surroundings_of(session.scene()); },
      [&workspace](int choice) { choose_surroundings(workspace, choice); });
  form.only_if(is(even)).color(
      {"Sky colour", "The colour of the light from all around"}, [&around] { return around.color; },
      [=](std::optional<Rgb> color) {
        change("Colour the Sky", [&](auto& to) { to.color = color; });
      });
  form.only_if(is(studio, from_file))
      .slider(
          {"Turn", "Turns the surroundings, and with them the highlights and shadows"},
          {-180, 180, 0, 0, "°"}, [&around] { return std::remainder(around.rotation_deg, 360.0F); },
          [=](float angle) {
            change("Turn the Environment", [&](auto& to) { to.rotation_deg = angle; });
          });
  form.only_if(is(studio, even, from_file))
      .slider(
          {"Intensity", "How bright the surroundings are"}, {0, 4, 1, 2, "×", 2, Vec2{0, 1000}},
          [&around] { return around.intensity; },
          [=](float factor) {
            change("Dim the Environment", [&](auto& to) { to.intensity = factor; });
          });
  form.color(
      {"Backdrop", "A plain colour behind the model. It sheds no light"},
      [&around] { return around.background; },
      [=](std::optional<Rgb> color) {
        change("Change the Backdrop", [&](auto& to) {
          to.background = color;
          to.visible.reset();
        });
      },
      [] { return grey(0.8F); });
  form.choice(
      {"Floor", "What the model stands on. To cover it, select it under Parts"},
      {"Automatic", "None", "Its shadow only", "Solid"},
      [&session] { return static_cast<int>(session.scene().floor.kind); },
      [&session](int kind) {
        session.change("Change the Floor", [&](SceneDescription& scene) {
          scene.floor.kind = static_cast<FloorDescription::Kind>(kind);
        });
      });
}

void add_place_controls(Form& form, Session& session) {
  const auto lamp = [&session] { return session.scene().lights[session.light()]; };
  const auto bearing = [=, &session] {
    const LightDescription now = lamp();
    if (now.light.kind == Light::Kind::directional && now.direction)
      return Bearing::of(-*now.direction);
    const Bounds& subject = session.built()->subject();
    return Bearing::of((now.light.position - subject.center()) / subject.radius());
  };
  const auto add = [&](const Label& label, const SliderRange& range, float Bearing::* field) {
    const auto set = [=, &session](float value) {
      Bearing moved = bearing();
      moved.*field = value;
      const Bounds& subject = session.built()->subject();
      session.change("Move a Lamp", [&](SceneDescription& scene) {
        LightDescription& to = scene.lights[session.light()];
        to.light.position = subject.center() + moved.offset() * subject.radius();
        if (to.direction) to.direction = -moved.offset();
      });
    };
    form.slider(label, range, [=] { return bearing().*field; }, set);
  };
  add({"Around", "Takes the lamp round the model"}, {-180, 180, 0, 0, "°"}, &Bearing::azimuth_deg);
  add({"Elevation", "A low lamp rakes the surface and brings out its grain"}, {-89, 89, 45, 0, "°"},
      &Bearing::elevation_deg);
  add({"Distance", "From the model's middle, where 1 just clears it"},
      {0.1F, 12, 3, 1, "×", 2, Vec2{0.1F, 1000}}, &Bearing::distance);
}

void add_lamp_controls(Form& form, Session& session) {
  const auto lamp = [&session] { return session.scene().lights[session.light()]; };
  const auto change = [&session](const char* name, const Setter<LightDescription&>& apply) {
    session.change(name, [&](SceneDescription& scene) { apply(scene.lights[session.light()]); });
  };
  const auto name = [](int index) { return "Lamp " + std::to_string(index + 1); };
  form.section("Lamps");
  form.only_if([&session] { return session.light() >= 0; })
      .choice(
          {"Lamp", "The one that the controls below change. You can also click it in the picture"},
          [=, &session] {
            std::vector<std::string> names(session.scene().lights.size());
            for (int i = 0; i < std::ssize(names); ++i) names[i] = name(i);
            return names;
          },
          [&session] { return session.light(); },
          [&session](int index) { session.choose_light(index); });
  form.buttons({{{"Add a Lamp", "A point of light that you can drag in the picture"},
                 [&session] { add_point_light(session); }}});

  form.section([=, &session] { return name(session.light()); },
               [&session] { return session.light() >= 0 && session.built() != nullptr; });
  form.color(
      {"Lamp colour", "The colour of its light"}, [=] { return lamp().light.intensity; },
      [=](std::optional<Rgb> color) {
        change("Colour a Lamp", [&](auto& to) { to.light.intensity = *color; });
      });
  form.slider(
      {"Power", "1 lights the model well, wherever the lamp stands"},
      {0, 4, 1, 2, "×", 2, Vec2{0, 1000}}, [=] { return lamp().brightness; },
      [=](float factor) { change("Dim a Lamp", [&](auto& to) { to.brightness = factor; }); });
  form.only_if([=] { return lamp().light.kind != Light::Kind::directional; })
      .slider(
          {"Softness", "A larger lamp casts softer shadows"}, {0, 1, 0, 2, "", 2},
          [=, &session] { return lamp().light.radius / session.built()->subject().radius(); },
          [=, &session](float share) {
            change("Soften a Lamp", [&](auto& to) {
              to.light.radius = share * session.built()->subject().radius();
            });
          });
  add_place_controls(form, session);
  form.check(
      {"Casts shadows", "Switch it off for a lamp that only fills in"},
      [=] { return lamp().light.casts_shadows; },
      [=](bool is_on) {
        change("Switch a Lamp's Shadows", [&](auto& to) { to.light.casts_shadows = is_on; });
      });
  form.buttons({{{"Remove This Lamp", ""}, [&session] {
                   session.change("Remove a Lamp", [&](SceneDescription& scene) {
                     scene.lights.erase(scene.lights.begin() + session.light());
                     if (scene.lights.empty()) scene.environment.studio.reset();
                   });
                 }}});
}

}  // namespace

void add_point_light(Session& session) {
  const Scene* built = session.built();
  if (built == nullptr) return;
  session.change("Add a Lamp", [&](SceneDescription& scene) {
    add_light(scene, *built, place_for_light(*built));
  });
  session.choose_light(static_cast<int>(session.scene().lights.size()) - 1);
  session.tell("Drag the lamp in the picture to move it.");
}

QWidget* make_light_panel(Workspace& workspace) {
  Form form(workspace.session);
  add_environment_controls(form, workspace);
  add_lamp_controls(form, workspace.session);
  return form.finish_scrolling();
}

}  // namespace trama::viewer
