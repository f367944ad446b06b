#include "viewer/widgets/edit_controls.h"

#include "trama/core/exhaustive.h"
#include "trama/core/file.h"
#include "viewer/session/dialogs.h"
#include "viewer/session/opener.h"

namespace trama::viewer {
namespace {

using Value = EditTraits::Value;

/// The choices of which lobes the edits of a mixture act on.
std::vector<std::pair<std::string, LobeSelection>> targets_of(const Session& session) {
  using Kind = LobeSelection::Kind;
  std::vector<std::pair<std::string, LobeSelection>> targets{{"Everything", {}}};
  if (model_shown(session) != MaterialModel::spmm) return targets;
  const auto percent = [](float share) { return std::to_string(std::lround(100 * share)) + " %"; };
  const SwatchPtr swatch = session.swatches().find(session.material());
  targets.push_back({"The highlights", {Kind::glossy}});
  targets.push_back({"The body", {Kind::diffuse}});
  for (const ClusterShare& cluster : swatch->clusters) {
    targets.push_back({"Cluster " + std::to_string(cluster.number) + ": " +
                           percent(cluster.texels) + ", " + hex_from_rgb(cluster.color),
                       {.clusters = {cluster.number}}});
  }
  for (const LobeShare& lobe : swatch->lobes) {
    targets.push_back({"Lobe " + std::to_string(lobe.number) + ": " + percent(lobe.energy) +
                           (lobe.glossy ? ", glossy" : ", matte"),
                       {.lobes = {lobe.number}}});
  }
  return targets;
}

/// One kind of edit of the current material, on the chosen lobes.
struct Knob {
  Session* session;
  std::shared_ptr<LobeSelection> target;
  EditKind kind;

  Edit blank() const {
    const bool selects =
        traits(kind).selects_lobes() && model_shown(*session) == MaterialModel::spmm;
    return {kind, {}, selects ? *target : LobeSelection{}};
  }
  std::optional<Edit> find() const {
    const Edit* edit = find_edit(session->scene(), session->material(), blank());
    return edit != nullptr ? std::optional(*edit) : std::nullopt;
  }
  Vec3 value_or(Vec3 otherwise) const { return find() ? find()->value : otherwise; }
  /// No value takes the edit off.
  void set(std::optional<Vec3> value, const std::string& file = {}) const {
    Edit edit = blank();
    edit.value = value.value_or(Vec3{});
    edit.file = file;
    session->change("Change " + label_of(kind).text, [&](SceneDescription& scene) {
      (value ? set_edit : remove_edit)(scene, session->material(), edit);
    });
  }
  SwatchPtr swatch() const { return session->swatches().find(session->material()); }
};

/// The span of an edit's slider. All numbers but the hue and the size are factors.
SliderRange range_of(const EditTraits& entry) {
  const Vec2 limits{entry.low, entry.high};
  if (entry.kind == EditKind::hue) return {-180, 180, 0, 0, "°", 1, limits};
  if (entry.kind == EditKind::size) return {1, 1000, 0, 0, " mm", 3, Vec2{0, entry.high}};
  if (entry.low < 0) return {-2, 4, entry.neutral, 2, "×", 1, limits};
  return {std::ceil(entry.low * 100) / 100, 4, entry.neutral, 2, "×", 2, limits};
}

void add_number_control(Form& form, const Knob& knob) {
  const EditTraits& entry = traits(knob.kind);
  const auto get = [knob, neutral = entry.neutral] {
    const bool is_size = knob.kind == EditKind::size;
    return knob.value_or({is_size ? knob.swatch()->material->info().width_mm : neutral}).x;
  };
  form.slider(label_of(knob.kind), range_of(entry), get,
              [knob](float value) { knob.set(Vec3{value}); });
}

void add_color_control(Form& form, const Knob& knob) {
  form.color(
      label_of(knob.kind),
      [knob] { return knob.find() ? std::optional(knob.find()->value) : std::nullopt; },
      [knob](std::optional<Rgb> color) { knob.set(color); },
      [knob] { return knob.swatch()->color; });
}

void add_check_control(Form& form, const Knob& knob) {
  form.check(
      label_of(knob.kind), [knob] { return knob.find().has_value(); },
      [knob](bool is_on) { knob.set(is_on ? std::optional(Vec3{}) : std::nullopt); });
}

void add_channels_control(Form& form, const Knob& knob) {
  static constexpr std::array<Vec3, 6> orders{
      {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}};
  form.choice(
      label_of(knob.kind), {"As scanned", "R B G", "G R B", "G B R", "B R G", "B G R"},
      [knob] { return std::ranges::find(orders, knob.value_or(orders[0])) - orders.begin(); },
      [knob](int index) { knob.set(orders[index]); });
}

/// A slider for theta, and one for phi that shows only while the edit is on.
void add_direction_controls(Form& form, const Knob& knob, const Getter<bool>& suits) {
  form.slider(
      label_of(knob.kind), {0, 60, 0, 0, "°"}, [knob] { return knob.value_or({}).x; },
      [knob](float theta) {
        knob.set(theta > 0 ? std::optional(Vec3{theta, knob.value_or({}).y}) : std::nullopt);
      });
  form.only_if([=] { return suits() && knob.find(); })
      .slider(
          {"Towards", "The way it is brushed: 0° is the sample's right, and 90° its top"},
          {0, 360, 0, 0, "°"}, [knob] { return knob.value_or({}).y; },
          [knob](float phi) { knob.set(Vec3{knob.value_or({}).x, phi}); });
}

void add_file_control(Form& form, const Knob& knob) {
  const Label label = label_of(knob.kind);
  const auto items = [knob] {
    std::vector<std::string> names{"As scanned", "From a file…"};
    if (const std::optional<Edit> edit = knob.find()) names.push_back(file_name(edit->file));
    return names;
  };
  const auto choose = [=](int index) {
    if (index == 0) knob.set({});
    if (index != 1) return;
    const bool is_material = knob.kind == EditKind::geometry;
    const std::string path =
        ask_file(label.text, is_material ? "Materials (*.trama)" : filters::images);
    if (!path.empty()) knob.set(Vec3{}, path);
  };
  form.choice(label, items, [knob] { return knob.find() ? 2 : 0; }, choose);
}

void add_control(Form& form, const Knob& knob, const Getter<bool>& suits) {
  form.only_if(suits);
  switch (traits(knob.kind).value) {
    case Value::none:
      return add_check_control(form, knob);
    case Value::number:
      return add_number_control(form, knob);
    case Value::color:
      return add_color_control(form, knob);
    case Value::channels:
      return add_channels_control(form, knob);
    case Value::direction:
      return add_direction_controls(form, knob, suits);
    case Value::file:
      return add_file_control(form, knob);
  }
}

}  // namespace

std::optional<MaterialModel> model_shown(const Session& session) {
  const MeasuredMaterialPtr material = session.measured_material();
  return material ? std::optional(material->info().model) : std::nullopt;
}

Label label_of(EditKind kind) {
  using enum EditKind;
  switch (kind) {
    case recolor:
      return {"Dye", "Dyes it this colour. The weave, the shading and white highlights stay"};
    case hue:
      return {"Hue", "Turns all its colours round the colour wheel"};
    case saturation:
      return {"Saturation", "0 is grey, and above 1 is more vivid"};
    case brightness:
      return {"Brightness", "Makes it lighter or darker"};
    case swap_channels:
      return {"Channels", "Swaps red, green and blue, which recolours a print"};
    case size:
      return {"True width", "How wide the scanned sample really is. 0 is not known"};
    case seamless:
      return {"Hide the seams", "Makes the tiles join unseen, by trimming up to a third"};
    case gloss:
      return {"Gloss", "The strength of the highlights. 0 is fully matte"};
    case roughness:
      return {"Roughness", "Lower gives small sharp highlights, and higher broad soft ones"};
    case weight:
      return {"Strength", "More or less of what is chosen under Acts on"};
    case color:
      return {"Tint", "Colours only what is chosen under Acts on, as in shot silk"};
    case tilt:
      return {"Brush", "Leans the highlights, like pile that is brushed one way"};
    case depth:
      return {"Depth", "Deepens or flattens the grain. Below 0 it is turned inside out"};
    case geometry:
      return {"Grain", "Takes the grain of another relief material"};
    case height_map:
      return {"Emboss", "Takes the grain from a picture in which white is high"};
    case normal_map:
      return {"Normal map", "Takes the grain from a normal map, with green up"};
    case parallax:
      return {"Flat relief", "Keeps the grain's shading, but not its depth or its shadows"};
  }
  unreachable();
}

void add_edit_controls(Form& form, Session& session) {
  const auto target = std::make_shared<LobeSelection>();
  const auto add_group = [&]<typename Effect>(Effect) {
    for (const EditTraits& entry : all_edit_traits()) {
      if (!std::holds_alternative<Effect>(entry.effect)) continue;
      add_control(form, {&session, target, entry.kind}, [&session, &entry] {
        const auto model = model_shown(session);
        return model && entry.suits(*model);
      });
    }
  };
  const auto is_measured = [&session] { return model_shown(session).has_value(); };

  static_assert(std::variant_size_v<decltype(EditTraits::effect)> == 3,
                "Each kind of effect needs an add_group() below");
  form.section("Colour", is_measured);
  add_group(ColorEffect{});

  form.section("Finish", is_measured);
  form.only_if([&session] { return model_shown(session) == MaterialModel::pyramid; }).note([] {
    return "This scan was fitted for fidelity. To change its gloss, fit it again as a mixture.";
  });
  const auto names = [&session] {
    std::vector<std::string> texts;
    for (const auto& entry : targets_of(session)) texts.push_back(entry.first);
    return texts;
  };
  const auto chosen = [&session, target] {
    const auto targets = targets_of(session);
    const auto found =
        std::ranges::find(targets, *target, [](const auto& one) { return one.second; });
    if (found != targets.end()) return static_cast<int>(found - targets.begin());
    *target = {};
    return 0;
  };
  form.only_if([&session] { return model_shown(session) == MaterialModel::spmm; })
      .choice({"Acts on",
               "What the controls below change. A cluster is one kind of spot in the weave, and a "
               "lobe one layer of its shine"},
              names, chosen,
              [&session, target](int index) { *target = targets_of(session)[index].second; });
  add_group(ModelEffect{});

  form.section("Sample", is_measured);
  add_group(TileEffect{});
  form.only_if([&session] { return !shown_edits(session.scene(), session.material()).empty(); })
      .buttons({{{"Take Off All Edits", "Back to the material as it was"}, [&session] {
                   session.change("Take Off All Edits", [&](SceneDescription& scene) {
                     clear_edits(scene, session.material());
                   });
                 }}});
}

}  // namespace trama::viewer
