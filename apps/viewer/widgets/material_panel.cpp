#include "viewer/document/navigation.h"
#include "viewer/widgets/edit_controls.h"
#include "viewer/widgets/panels.h"

namespace trama::viewer {
namespace {

const MaterialDescription* current(const Session& session) {
  const auto found = session.scene().materials.find(session.material());
  return found != session.scene().materials.end() ? &found->second : nullptr;
}

bool is_plain(const Session& session) {
  const MaterialDescription* material = current(session);
  return material != nullptr && material->file.empty() && material->under.empty();
}

/// The selected parts, or else all that have the current material.
Parts tiled_parts(const Session& session) {
  if (session.material().empty()) return {};
  return session.selection().empty() ? session.parts_with(session.material()) : session.selection();
}

std::string summary(const Session& session) {
  const MaterialDescription* material = current(session);
  if (material == nullptr) {
    return session.selection().empty()
               ? "Click a part in the picture, and then a material on the shelf."
               : "Click a material on the shelf to put it on the selected parts.";
  }
  const SwatchPtr swatch = session.swatches().find(session.material());
  if (swatch && !swatch->problem.empty()) return swatch->problem;
  const std::size_t count = session.parts_with(session.material()).size();
  std::string text = count == 0   ? "On no part."
                     : count == 1 ? "On 1 part."
                                  : "On " + std::to_string(count) + " parts.";
  if (!session.scene().colourway.empty()) {
    text += " Changes are for " + session.scene().colourway + " alone.";
  } else if (!session.scene().colourways.empty()) {
    text += " Changes reach every colourway.";
  }
  return text;
}

void add_plain_controls(Form& form, Session& session) {
  const auto set = [&session](const std::string& name, Input PlainDescription::* field, Rgb value) {
    if (session.built() == nullptr) return;
    std::string changed = session.material();
    session.change("Change " + name, [&](SceneDescription& scene) {
      changed = unshare_plain(scene, *session.built(), changed);
      scene.materials.at(changed).plain.*field = value;
    });
    session.choose_material(changed);
  };
  const auto is_constant = [&session](Input PlainDescription::* field) {
    return [&session, field] { return (current(session)->plain.*field).texture.empty(); };
  };
  form.section("Look", [&session] { return is_plain(session); });
  form.only_if(is_constant(&PlainDescription::color))
      .color(
          {"Colour", "The colour of this plain material"},
          [&session] { return current(session)->plain.color.constant; },
          [=](std::optional<Rgb> color) { set("Colour", &PlainDescription::color, *color); });
  const auto add = [&](const Label& label, Input PlainDescription::* field) {
    form.only_if(is_constant(field))
        .slider(
            label, {.rest = (PlainDescription().*field).constant.x},
            [&session, field] { return (current(session)->plain.*field).constant.x; },
            [=](float value) { set(label.text, field, grey(value)); });
  };
  add({"Matte", "0 is polished like patent leather, and 1 is dull like rubber"},
      &PlainDescription::roughness);
  add({"Metal", "1 for eyelets, buckles and foil"}, &PlainDescription::metalness);
  add({"Sheen", "The soft glow at the edges of velvet and suede"}, &PlainDescription::sheen);
}

void add_tiling_controls(Form& form, Session& session) {
  const auto tiling = [&session] { return session.assignments()[tiled_parts(session)[0]].tiling; };
  const auto lay = [&session](const char* name, const Setter<MappingDescription&>& apply) {
    session.assign(name, tiled_parts(session), [&](Assignment& to) { apply(to.tiling); });
  };
  form.section(
      [&session] {
        return session.selection().empty() ? "Tiling" : "Tiling of the selected parts";
      },
      [&session] {
        return !tiled_parts(session).empty() &&
               (!is_plain(session) || !current(session)->plain.color.texture.empty());
      });
  form.slider(
      {"Tile size",
       "How wide one repeat of the pattern is on the model. Double-click for its true size"},
      {1, 1000, 0, 0, " mm", 3, Vec2{0, 1e5}},
      [=, &session] {
        const float size = tiling().size;
        return 1000 *
               (size > 0 ? size : shown_tile_width(*session.built(), tiled_parts(session)[0]));
      },
      [=](float mm) { lay("Change Tile Size", [&](auto& to) { to.size = mm / 1000; }); });
  form.slider(
      {"Rotation", "Turns the grain, anticlockwise"}, {-180, 180, 0, 0, "°"},
      [=] { return std::remainder(tiling().rotation_deg, 360.0F); },
      [=](float angle) { lay("Turn the Tiles", [&](auto& to) { to.rotation_deg = angle; }); });
  form.choice(
      {"Mapping",
       "How the material is laid on. The model's own pattern pieces (UVs) follow it as cut cloth "
       "would. Where those are poor, try all sides"},
      {"Automatic", "Pattern pieces (UVs)", "Second UVs", "From the front", "Cylinder", "Sphere",
       "Box", "From all sides, blended"},
      [=] { return tiling().shape ? static_cast<int>(*tiling().shape) + 1 : 0; },
      [=](int index) {
        lay("Change Mapping", [&](auto& to) {
          to.shape.reset();
          if (index > 0) to.shape = static_cast<Mapping::Shape>(index - 1);
        });
      });
  form.only_if([&session] { return model_shown(session) == MaterialModel::relief; })
      .check(
          {"Displace the surface",
           "Moves the mesh by the material's heights, so that they show in its outline. It holds "
           "for every colourway"},
          [&session] { return current(session)->displacement.from_relief; },
          [&session](bool is_on) {
            session.change("Displace the Surface", [&](SceneDescription& scene) {
              scene.materials.at(session.material()).displacement = {.from_relief = is_on};
            });
          });
}

}  // namespace

QWidget* make_material_panel(Workspace& workspace) {
  Session& session = workspace.session;
  Form form(session);
  form.section([&session]() -> std::string {
    if (current(session) != nullptr) return session.material();
    return session.selection().empty() ? "No material yet" : "The model's own material";
  });
  form.note([&session] { return summary(session); });
  add_plain_controls(form, session);
  add_tiling_controls(form, session);
  add_edit_controls(form, session);
  return form.finish_scrolling();
}

}  // namespace trama::viewer
