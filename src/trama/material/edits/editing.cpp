#include "trama/material/edits/editing.h"

#include "trama/core/file.h"
#include "trama/core/text/text_paths.h"
#include "trama/material/container/material_file.h"
#include "trama/material/edits/edited_material.h"

namespace trama {
namespace {

/// Null for a material that has no edits.
const EditedMaterial* as_edited(const MeasuredMaterial& material) {
  return dynamic_cast<const EditedMaterial*>(&material);
}

}  // namespace

Edit load_edit(std::string_view text) {
  Edit edit = parse_edit(text);
  if (edit.file.empty()) return edit;
  const std::string path = find_named_file(".", edit.file).value_or(edit.file);
  edit.content = std::make_shared<Bytes>(edit.kind == EditKind::geometry
                                             ? encode_material(*model_of(load_material(path)))
                                             : read_file(path));
  edit.file = file_name(path);
  return edit;
}

std::vector<Edit> edits_of(const MeasuredMaterial& material) {
  const auto* edited = as_edited(material);
  return edited != nullptr ? edited->edits() : std::vector<Edit>();
}

MeasuredMaterialPtr with_edits(const MeasuredMaterialPtr& material, std::vector<Edit> edits) {
  const auto* edited = as_edited(*material);
  const MeasuredMaterialPtr& original = edited != nullptr ? edited->original() : material;
  if (edits.empty()) return original;
  return std::make_shared<EditedMaterial>(original, std::move(edits), edited);
}

MeasuredMaterialPtr add_edits(const MeasuredMaterialPtr& material, std::span<const Edit> edits) {
  std::vector<Edit> all = edits_of(*material);
  all.insert(all.end(), edits.begin(), edits.end());
  return with_edits(material, std::move(all));
}

MeasuredMaterialPtr model_of(const MeasuredMaterialPtr& material) {
  const auto* edited = as_edited(*material);
  return edited != nullptr ? edited->shared_model() : material;
}

const MeasuredMaterial& original_of(const MeasuredMaterial& material) {
  const auto* edited = as_edited(material);
  return edited != nullptr ? *edited->original() : material;
}

const Seam* seam_of(const MeasuredMaterial& material) {
  const auto* edited = as_edited(material);
  return edited != nullptr ? edited->seam() : nullptr;
}

std::span<const ColorStep> color_steps_of(const MeasuredMaterial& material) {
  const auto* edited = as_edited(material);
  if (edited == nullptr) return {};
  return edited->color_steps();
}

Rgb material_color(const MeasuredMaterial& material) { return ColorSample(material).mean(); }

}  // namespace trama
