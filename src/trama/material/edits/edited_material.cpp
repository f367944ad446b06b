#include "trama/material/edits/edited_material.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/image/image_file.h"
#include "trama/material/container.h"
#include "trama/material/material_file.h"
#include "trama/material/relief/relief_edits.h"
#include "trama/material/relief/relief_material.h"
#include "trama/material/spmm/lobe_edits.h"

namespace trama {
namespace {

bool changes_colors(const Edit& edit) { return edit.kind <= EditKind::swap_channels; }
bool changes_model(const Edit& edit) { return !traits(edit.kind).models.empty(); }

void require_suitable(const Edit& edit, const MaterialInfo& info) {
  require_valid(edit);
  const EditTraits& entry = traits(edit.kind);
  const std::string subject = fmt::format("the edit \"{}\"", to_text(edit));
  if (entry.value == EditTraits::Value::file && !edit.content) {
    throw RequestError(subject, "its file has not been read", "Make the edit with load_edit()");
  }
  const bool needs_lobes = edit.selection != LobeSelection{};
  if (entry.suits(info.model) && (!needs_lobes || info.model == "spmm")) return;
  const std::string_view models = needs_lobes                     ? "spmm"
                                  : entry.models == "spmm relief" ? "spmm or relief"
                                                                  : entry.models;
  std::string suitable;
  for (const EditTraits& other : all_edit_traits()) {
    if (other.suits(info.model))
      suitable += fmt::format("{}{}", suitable.empty() ? "" : ", ", other.name);
  }
  throw RequestError(
      subject, fmt::format("it does not suit a {} material", info.model),
      fmt::format("Fit the capture with --model {}, or use one of {}", models, suitable));
}

ReliefGeometry geometry_in(const Edit& edit) {
  // An edit holds a plain relief, so that files cannot nest without end.
  const bool is_plain = !ChunkReader(*edit.content, edit.file).has("EDIT");
  const auto other = is_plain ? std::dynamic_pointer_cast<const ReliefMaterial>(
                                    decode_material(*edit.content, edit.file))
                              : nullptr;
  if (!other)
    throw RequestError(edit.file, "has no geometry to take", "Fit its capture with --model relief");
  return other->data().geometry;
}

ReliefData edit_shape(ReliefData data, const Edit& edit) {
  const auto image = [&] { return decode_image(*edit.content, edit.file, linear_encoding); };
  switch (edit.kind) {
    case EditKind::roughness:
      return scale_roughness(std::move(data), edit.value.x);
    case EditKind::depth:
      return scale_geometry(std::move(data), edit.value.x);
    case EditKind::geometry:
      return replace_geometry(std::move(data), geometry_in(edit));
    case EditKind::height_map:
      return replace_heights(std::move(data), image());
    case EditKind::normal_map:
      return replace_normals(std::move(data), image());
    default:
      return without_parallax(std::move(data));
  }
}

}  // namespace

EditedMaterial::EditedMaterial(MeasuredMaterialPtr original, std::vector<Edit> edits,
                               const EditedMaterial* previous)
    : original_(std::move(original)),
      edits_(std::move(edits)),
      info_(original_->info()),
      model_(original_) {
  if (edits_.size() > most_edits) {
    throw LimitError(info_.source, fmt::format("a material can have at most {} edits", most_edits),
                     "Undo some");
  }
  for (const Edit& edit : edits_) require_suitable(edit, info_);
  if (info_.model == "relief") edit_relief(previous);
  if (info_.model == "spmm") {
    edit_mixture();
  } else if (std::ranges::any_of(edits_, changes_colors)) {
    ColorSample colors(*model_);
    for (const Edit& edit : edits_) {
      if (changes_colors(edit)) steps_.push_back(colors.apply(edit));
    }
  }
  for (const Edit& edit : edits_) {
    if (edit.kind == EditKind::size) info_.width_mm = edit.value.x;
    if (edit.kind != EditKind::seamless || seam_) continue;
    const bool is_known = previous != nullptr && previous->seam_ && previous->shaped_ == shaped_;
    seam_ = is_known ? previous->seam_ : std::make_shared<Seam>(shaped_ ? *shaped_ : *original_);
    info_.width_mm *= static_cast<float>(seam_->width) / info_.width;
    info_.width = seam_->width;
    info_.height = seam_->height;
  }
}

void EditedMaterial::edit_mixture() {
  const auto& fitted = dynamic_cast<const SpmmMaterial&>(*original_);
  std::vector<EditedLobe> lobes;
  std::vector<ColorStep> steps;
  std::optional<ColorSample> colors;
  for (const Edit& edit : edits_) {
    if (changes_model(edit)) {
      if (lobes.empty()) lobes = fitted.lobes();
      edit_lobes(lobes, fitted.data()->mixture, edit);
      colors.reset();
    } else if (changes_colors(edit)) {
      if (!colors) colors.emplace(SpmmMaterial(fitted.data(), lobes, steps));
      const float brightness = std::max(luminance(colors->mean()), 1e-4F);
      steps.push_back(colors->apply(edit));
      for (EditedLobe& entry : lobes) {
        entry.paint = apply_color_steps({&steps.back(), 1}, entry.paint * brightness) / brightness;
      }
    }
  }
  model_ = std::make_shared<SpmmMaterial>(fitted.data(), std::move(lobes), std::move(steps));
}

void EditedMaterial::edit_relief(const EditedMaterial* previous) {
  float gloss = 1;
  for (const Edit& edit : edits_) {
    if (edit.kind == EditKind::gloss) {
      gloss = std::min(gloss * edit.value.x, traits(EditKind::gloss).high);
    } else if (changes_model(edit)) {
      shape_edits_.push_back(edit);
    }
  }
  if (shape_edits_.empty()) {
    shaped_ = original_;
  } else if (previous != nullptr && previous->shape_edits_ == shape_edits_) {
    shaped_ = previous->shaped_;
  } else {
    ReliefData data = dynamic_cast<const ReliefMaterial&>(*original_).data();
    for (const Edit& edit : shape_edits_) data = edit_shape(std::move(data), edit);
    shaped_ = std::make_shared<ReliefMaterial>(info_, std::move(data));
  }
  model_ = gloss == 1 ? shaped_ : dynamic_cast<const ReliefMaterial&>(*shaped_).with_gloss(gloss);
}

ShadingPoints EditedMaterial::across_seam(const ShadingPoints& points) const {
  ShadingPoints moved = points;
  const MaterialInfo& whole = model_->info();
  const auto within = [](float tiles, int size) { return (tiles - std::floor(tiles)) * size; };
  for (std::size_t i = 0; i < points.count; ++i) {
    const Vec2 texel =
        seam_->source({within(points.u[i], seam_->width), within(points.v[i], seam_->height)},
                      points.dither.z[i]);
    moved.u[i] = texel.x / whole.width;
    moved.v[i] = texel.y / whole.height;
    moved.footprint[i] *= static_cast<float>(seam_->width) / whole.width;
  }
  return moved;
}

void EditedMaterial::evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                              std::span<RgbBatch> values, const ShadingOptions& options) const {
  if (seam_) {
    model_->evaluate(across_seam(points), lights, values, options);
  } else {
    model_->evaluate(points, lights, values, options);
  }
  for (std::size_t l = 0; l < lights.size(); ++l)
    apply_color_steps(steps_, values[l], points.count, options.simd);
}

void EditedMaterial::sample(const ShadingPoints& points, const Vec3Batch& random, Vec3Batch& lights,
                            const ShadingOptions& options) const {
  model_->sample(seam_ ? across_seam(points) : points, random, lights, options);
}

void EditedMaterial::pdf(const ShadingPoints& points, const Vec3Batch& lights,
                         FloatBatch& densities, const ShadingOptions& options) const {
  model_->pdf(seam_ ? across_seam(points) : points, lights, densities, options);
}

std::vector<Finding> EditedMaterial::describe() const {
  std::vector<Finding> findings = model_->describe();
  for (std::size_t i = 0; i < edits_.size(); ++i)
    findings.push_back({fmt::format("edit {}", i + 1), to_text(edits_[i])});
  return findings;
}

void EditedMaterial::write(ChunkWriter& chunks) const {
  original_->write(chunks);
  ByteWriter list;
  list.write_count(edits_.size());
  for (const Edit& edit : edits_) {
    list.write_string(to_text(edit));
    list.write_string(edit.content ? text_of(*edit.content) : "");
  }
  chunks.add("EDIT", list.bytes());
}

}  // namespace trama
