#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "trama/core/bytes.h"
#include "trama/core/color.h"
#include "trama/material/models.h"

namespace trama {

class ColorSample;
struct ColorStep;
struct EditedLobe;
struct ReliefData;

inline constexpr int max_edits = 1000;

enum class EditKind {
  recolor,
  hue,
  saturation,
  brightness,
  swap_channels,
  size,
  seamless,
  gloss,
  roughness,
  weight,
  color,
  tilt,
  depth,
  geometry,
  height_map,
  normal_map,
  parallax,
};

/// Which of a mixture's lobes an edit applies to: those that meet all the conditions given.
struct LobeSelection {
  enum class Kind { all, diffuse, glossy };
  Kind kind = Kind::all;
  /// Numbers from 1, as `trama edit --list-lobes` shows them. Empty means all.
  std::vector<int> lobes;
  std::vector<int> clusters;
  friend bool operator==(const LobeSelection&, const LobeSelection&) = default;
};

/// One step in a material's list of edits. Its text is `NAME=VALUE`, or `NAME=VALUE@SELECTION`.
struct Edit {
  EditKind kind = EditKind::brightness;
  /// A number in x; a linear colour; the source of each channel; or a tilt's theta and phi.
  Vec3 value{1, 0, 0};
  LobeSelection selection;
  /// For the edits that take a file: its name, and its content, which the material then keeps.
  std::string file;
  std::shared_ptr<const Bytes> content;
};

bool operator==(const Edit& a, const Edit& b);

/// An edit of the colours that any model gives. `step` sees them as the earlier edits left them.
struct ColorEffect {
  ColorStep (*step)(const ColorSample& colors, const Edit& edit);
};

/// An edit of the tile, which suits any model.
enum class TileEffect { set_size, hide_seams };

/// An edit of a model's own content. It suits the models for which it has a function.
struct ModelEffect {
  /// Changes one of a mixture's lobes. It is called for each that the edit selects.
  void (*on_lobe)(EditedLobe& lobe, const Edit& edit) = nullptr;
  ReliefData (*on_relief)(ReliefData data, const Edit& edit) = nullptr;
};

/// What an edit does, and what a program needs to offer it.
struct EditTraits {
  enum class Value { none, number, color, channels, direction, file };

  EditKind kind;
  std::variant<ColorEffect, TileEffect, ModelEffect> effect;
  std::string_view name;
  Value value;
  /// For a number: its range, and the value that changes nothing.
  float low;
  float high;
  float neutral;
  /// What its value is called, and what it does.
  std::string_view value_name;
  std::string_view help;

  bool suits(MaterialModel model) const;
  /// The models that it suits.
  std::vector<MaterialModel> models() const;
  /// Whether it can have a selection.
  bool selects_lobes() const;
};

std::span<const EditTraits> all_edit_traits();
const EditTraits& traits(EditKind kind);

/// Reads "recolor=#c0392b", "seamless" or "roughness=0.5@glossy+cluster:2,5-7", and throws
/// RequestError for anything else. It does not open the edit's file.
Edit parse_edit(std::string_view text);
/// "all", or any of "diffuse", "glossy", "lobe:LIST" and "cluster:LIST", joined by "+".
LobeSelection parse_selection(std::string_view text);
/// Throws RequestError if the value is out of range.
void require_valid(const Edit& edit);

/// Text that parse_edit() reads back to the same edit, apart from its file's content.
std::string to_text(const Edit& edit);

}  // namespace trama
