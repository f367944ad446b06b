// The table of edits: for each, the functions that carry it out, its name, its range and its help.
#include "trama/core/exhaustive.h"
#include "trama/material/edits/color_step.h"
#include "trama/material/edits/edit.h"
#include "trama/material/relief/relief_edits.h"
#include "trama/material/spmm/lobe_edits.h"

namespace trama {
namespace {

constexpr std::optional<EditTraits> describe(EditKind kind) {
  using Value = EditTraits::Value;
  // clang-format off
  switch (kind) {
    case EditKind::recolor:
      return {{kind, ColorEffect{recolor_step}, "recolor", Value::color, 0, 0, 0, "COLOUR",
               "Dye it this colour: a hex code or lab(L,a,b). White highlights stay white"}};
    case EditKind::hue:
      return {{kind, ColorEffect{hue_step}, "hue", Value::number, -360, 360, 0, "DEGREES",
               "Turn the hues; 120 takes red to green"}};
    case EditKind::saturation:
      return {{kind, ColorEffect{saturation_step}, "saturation", Value::number, 0, 10, 1, "FACTOR",
               "Scale the saturation; 0 is grey"}};
    case EditKind::brightness:
      return {{kind, ColorEffect{brightness_step}, "brightness", Value::number, 0.001F, 100, 1,
               "FACTOR", "Scale the reflected light"}};
    case EditKind::swap_channels:
      return {{kind, ColorEffect{channel_swap_step}, "swap-channels", Value::channels, 0, 0, 0,
               "ORDER", "Where red, green and blue come from, such as bgr"}};
    case EditKind::size:
      return {{kind, TileEffect::set_size, "size-mm", Value::number, 0.01F, 1e5F, 0, "MM",
               "Set the tile's physical width"}};
    case EditKind::seamless:
      return {{kind, TileEffect::hide_seams, "seamless", Value::none, 0, 0, 0, "",
               "Make it tile without seams, which trims it by up to a third"}};
    case EditKind::gloss:
      return {{kind, ModelEffect{scale_lobe, edit_gloss}, "gloss", Value::number, 0, 100, 1,
               "FACTOR", "Scale the highlights; 0 removes them"}};
    case EditKind::roughness:
      return {{kind, ModelEffect{roughen_lobe, edit_roughness}, "roughness", Value::number,
               0.01F, 100, 1, "FACTOR", "Scale the highlights' width"}};
    case EditKind::weight:
      return {{kind, ModelEffect{scale_lobe}, "weight", Value::number, 0, 100, 1, "FACTOR",
               "Scale the selected lobes"}};
    case EditKind::color:
      return {{kind, ModelEffect{paint_lobe}, "color", Value::color, 0, 0, 0, "COLOUR",
               "Give the selected lobes this colour's hue, at their own brightness"}};
    case EditKind::tilt:
      return {{kind, ModelEffect{tilt_lobe}, "tilt", Value::direction, 0, 0, 0, "THETA,PHI",
               "Lean the selected lobes by theta towards phi, like brushed pile"}};
    case EditKind::depth:
      return {{kind, ModelEffect{.on_relief = edit_depth}, "depth", Value::number, -100, 100, 1,
               "FACTOR", "Scale the geometry; -1 inverts it"}};
    case EditKind::geometry:
      return {{kind, ModelEffect{.on_relief = edit_geometry}, "geometry", Value::file, 0, 0, 0,
               "MATERIAL", "Put its reflectance on the geometry of another relief material"}};
    case EditKind::height_map:
      return {{kind, ModelEffect{.on_relief = edit_heights}, "height-map", Value::file, 0, 0, 0,
               "IMAGE", "Replace the geometry by an image's heights, as deep as the old ones"}};
    case EditKind::normal_map:
      return {{kind, ModelEffect{.on_relief = edit_normals}, "normal-map", Value::file, 0, 0, 0,
               "IMAGE", "Replace the geometry by an image's normals (green is up)"}};
    case EditKind::parallax:
      return {{kind, ModelEffect{.on_relief = edit_parallax}, "no-parallax", Value::none, 0, 0, 0,
               "", "Keep the normals and drop the heights, for a mesh that has the shape already"}};
  }
  // clang-format on
  return {};
}

constexpr auto table = tabulate_enum<EditKind, describe>();

}  // namespace

std::span<const EditTraits> all_edit_traits() { return table; }
const EditTraits& traits(EditKind kind) { return table[static_cast<int>(kind)]; }

bool EditTraits::suits(MaterialModel model) const {
  const auto* on_model = std::get_if<ModelEffect>(&effect);
  if (on_model == nullptr) return true;
  switch (model) {
    case MaterialModel::spmm:
      return on_model->on_lobe != nullptr;
    case MaterialModel::pyramid:
      return false;
    case MaterialModel::relief:
      return on_model->on_relief != nullptr;
  }
  unreachable();
}

std::vector<MaterialModel> EditTraits::models() const {
  std::vector<MaterialModel> suited;
  for (const ModelTraits& entry : all_models()) {
    if (suits(entry.model)) suited.push_back(entry.model);
  }
  return suited;
}

bool EditTraits::selects_lobes() const {
  return std::holds_alternative<ModelEffect>(effect) && suits(MaterialModel::spmm);
}

}  // namespace trama
