// Gives the functions of relief_edits.h the numbers and files that an Edit holds.
#include "trama/core/error.h"
#include "trama/image/image_file.h"
#include "trama/material/container/container.h"
#include "trama/material/container/material_file.h"
#include "trama/material/relief/relief_edits.h"
#include "trama/material/relief/relief_material.h"

namespace trama {
namespace {

Image image_in(const Edit& edit) { return decode_image(*edit.content, edit.file, linear_encoding); }

}  // namespace

ReliefData edit_gloss(ReliefData data, const Edit& edit) {
  return scale_gloss(std::move(data), edit.value.x);
}

ReliefData edit_roughness(ReliefData data, const Edit& edit) {
  return scale_roughness(std::move(data), edit.value.x);
}

ReliefData edit_depth(ReliefData data, const Edit& edit) {
  return scale_geometry(std::move(data), edit.value.x);
}

ReliefData edit_geometry(ReliefData data, const Edit& edit) {
  // An edit holds a relief without edits, so that files cannot nest without end.
  const bool has_edits = ChunkReader(*edit.content, edit.file).has("EDIT");
  const MeasuredMaterialPtr other = has_edits ? nullptr : decode_material(*edit.content, edit.file);
  const ReliefMaterial* relief = other ? other->model_if<ReliefMaterial>() : nullptr;
  if (relief == nullptr) {
    throw RequestError(edit.file, "has no geometry to take", "Fit its capture with --model relief");
  }
  return replace_geometry(std::move(data), relief->data().geometry);
}

ReliefData edit_heights(ReliefData data, const Edit& edit) {
  return replace_heights(std::move(data), image_in(edit));
}

ReliefData edit_normals(ReliefData data, const Edit& edit) {
  return replace_normals(std::move(data), image_in(edit));
}

ReliefData edit_parallax(ReliefData data, const Edit& /*edit*/) {
  return without_parallax(std::move(data));
}

}  // namespace trama
