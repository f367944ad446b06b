#include "trama/core/limits.h"
#include "viewer/widgets/form.h"
#include "viewer/widgets/panels.h"

namespace trama::viewer {
namespace {

/// Makes controls for the fields of SceneSettings.
struct SettingControls {
  Form& form;
  Session& session;

  template <typename T>
  auto getter(T SceneSettings::* field) const {
    return [from = &session, field] { return from->scene().settings.*field; };
  }
  template <typename T>
  auto setter(const Label& label, T SceneSettings::* field) const {
    return [to = &session, label, field](auto value) {
      to->change("Change " + label.text,
                 [&](SceneDescription& scene) { scene.settings.*field = static_cast<T>(value); });
    };
  }
  void check(const Label& label, bool SceneSettings::* field) const {
    form.check(label, getter(field), setter(label, field));
  }
  template <typename T>
  void slider(const Label& label, const SliderRange& range, T SceneSettings::* field) const {
    form.slider(label, range, getter(field), setter(label, field));
  }
};

int max_components(const Session& session) {
  int count = 0;
  for (const auto& entry : session.scene().materials) {
    const SwatchPtr swatch = session.swatches().find(entry.first);
    if (swatch && swatch->material) count = std::max(count, swatch->material->component_count());
  }
  return count;
}

/// It is ticked only if it shows: under lamps alone, it does nothing unless it may dim them.
void add_occlusion(Form& form, Session& session) {
  const auto is_on = [&session] {
    const SceneSettings& settings = session.scene().settings;
    const bool has_environment = session.built() == nullptr || session.built()->environment.map;
    return settings.ambient_occlusion && (has_environment || settings.occlude_lights);
  };
  form.check({"Occlusion", "Soft shade in creases, and where things meet"}, is_on,
             [&session](bool is_wanted) {
               session.change("Change Occlusion", [&](SceneDescription& scene) {
                 scene.settings.ambient_occlusion = scene.settings.occlude_lights = is_wanted;
               });
             });
}

void add_effects(const SettingControls& add) {
  add.form.section("Look");
  add.slider({"Exposure", "Brighter or darker, in stops as on a camera"},
             {-4, 4, 0, 1, "", 1, Vec2{-30, 30}}, &SceneSettings::exposure);
  const Label shadows{"Shadows", "Traced shadows are exact. Mapped ones are an approximation"};
  add.form.choice(
      shadows, {"Off", "Traced", "Mapped"},
      [get = add.getter(&SceneSettings::shadows)] { return static_cast<int>(get()); },
      add.setter(shadows, &SceneSettings::shadows));
  add_occlusion(add.form, add.session);
  add.check({"Mirror reflections", "Lets polished parts reflect each other"},
            &SceneSettings::mirrors);
  add.check({"Level of detail", "Smooths a distant weave, so that it does not sparkle"},
            &SceneSettings::level_of_detail);
  add.check({"Displacement", "Lets the materials that ask for it move the surface"},
            &SceneSettings::displacement);
  add.check({"Path tracing", "Follows light as it bounces. Slower, for final pictures"},
            &SceneSettings::path_tracing);
}

void add_speed(Form& form, Session& session) {
  form.section("Speed");
  const auto components = [&session] {
    const int used = session.scene().settings.components;
    return used < 0 ? 100.0F : std::min(100.0F * used / max_components(session), 100.0F);
  };
  const auto set_components = [&session](float percent) {
    const auto count = static_cast<int>(std::lround(percent / 100 * max_components(session)));
    session.change("Change Components", [&](SceneDescription& scene) {
      scene.settings.components = percent >= 100 ? -1 : count;
    });
  };
  form.only_if([&session] { return max_components(session) > 0; })
      .slider({"Components", "How much of the scans' fine shading is drawn. Less is faster"},
              {0, 100, 100, 0, " %", 2}, components, set_components);

  static constexpr std::array<float, 4> rates{0, 15, 30, 60};
  const Preferences preferences(session.options().data_folder);
  const auto hold = [&session](float rate) {
    session.set_display([&](Display& display) { display.held_rate = rate; });
  };
  const std::string saved = preferences.text("held_rate", "30");
  hold(saved == "0" ? 0 : saved == "15" ? 15 : saved == "60" ? 60 : 30);
  form.choice(
      {"While moving", "Keeps the view fluid by drawing it more coarsely until your hand rests"},
      {"Keep full quality", "Hold 15 frames a second", "Hold 30 frames a second",
       "Hold 60 frames a second"},
      [&session] { return std::ranges::find(rates, session.display().held_rate) - rates.begin(); },
      [=](int index) {
        hold(rates[index]);
        preferences.set_text("held_rate", std::to_string(static_cast<int>(rates[index])));
      });
}

void add_export(const SettingControls& add, Exporter& exporter) {
  Session& session = add.session;
  const Vec2 sides{1, limits::image_side};
  add.form.section("Export");
  add.slider({"Width", "Of exported pictures, in pixels"}, {64, 8192, 1024, 0, "", 2, sides},
             &SceneSettings::width);
  add.slider({"Height", "Of exported pictures, in pixels"}, {64, 8192, 768, 0, "", 2, sides},
             &SceneSettings::height);
  add.slider({"Samples", "More give a cleaner picture, later. 0 lets trama choose"},
             {0, 1024, 0, 0, "", 3, Vec2{0, 1e6}}, &SceneSettings::samples);
  add.form.slider(
      {"Turntable", "How many pictures make one turn"}, {4, 360, 120, 0, "", 1, Vec2{1, 1e5}},
      [&session] { return session.scene().animation.frames; },
      [&session](float frames) {
        session.change("Change the Turntable", [&](SceneDescription& scene) {
          scene.animation.frames = static_cast<int>(frames);
        });
      });
  add.check({"Transparent background", "Keeps only the model and its shadow, for a layout"},
            &SceneSettings::transparent_background);
  add.form.buttons(
      {{{"Picture…", "This view, at the size above"}, [&exporter] { exporter.export_picture(); }},
       {{"Turntable…", "One turn of the model, as numbered pictures"},
        [&exporter] { exporter.export_turntable(); }}});
}

}  // namespace

QWidget* make_picture_panel(Workspace& workspace) {
  Form form(workspace.session);
  const SettingControls add{form, workspace.session};
  add_effects(add);
  add_speed(form, workspace.session);
  add_export(add, workspace.exporter);
  return form.finish_scrolling();
}

}  // namespace trama::viewer
