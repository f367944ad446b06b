#include "trama/material/editing.h"

#include "trama/core/file.h"
#include "trama/core/text_paths.h"
#include "trama/material/edits/edited_material.h"
#include "trama/material/material_file.h"

namespace trama {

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
  const auto* edited = dynamic_cast<const EditedMaterial*>(&material);
  return edited != nullptr ? edited->edits() : std::vector<Edit>();
}

MeasuredMaterialPtr with_edits(const MeasuredMaterialPtr& material, std::vector<Edit> edits) {
  const auto* edited = dynamic_cast<const EditedMaterial*>(material.get());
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
  const auto* edited = dynamic_cast<const EditedMaterial*>(material.get());
  return edited != nullptr ? edited->model() : material;
}

Rgb material_color(const MeasuredMaterial& material) { return ColorSample(material).mean(); }

}  // namespace trama
