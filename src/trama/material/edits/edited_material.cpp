// Applies a list of edits to a fitted material. Edits of the model's content make a new model that
// shares or copies the fitted data, colour edits become ColorSteps, and edits of the tile change
// its size or add a Seam.

#include "trama/material/edits/edited_material.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/material/container/container.h"
#include "trama/material/relief/relief_material.h"
#include "trama/material/spmm/lobe_edits.h"

namespace trama {
namespace {

template <typename Effect>
bool has_effect(const Edit& edit) {
  return std::holds_alternative<Effect>(traits(edit.kind).effect);
}

void require_suitable(const Edit& edit, const MaterialInfo& info) {
  require_valid(edit);
  const EditTraits& entry = traits(edit.kind);
  const std::string subject = fmt::format("the edit \"{}\"", to_text(edit));
  if (entry.value == EditTraits::Value::file && !edit.content) {
    throw RequestError(subject, "its file has not been read", "Make the edit with load_edit()");
  }
  const bool needs_lobes = edit.selection != LobeSelection{};
  if (entry.suits(info.model) && (!needs_lobes || info.model == MaterialModel::spmm)) return;
  std::string models;
  for (const MaterialModel model : needs_lobes ? std::vector{MaterialModel::spmm} : entry.models())
    models += fmt::format("{}{}", models.empty() ? "" : " or ", name_of(model));
  std::string suitable;
  for (const EditTraits& other : all_edit_traits()) {
    if (other.suits(info.model))
      suitable += fmt::format("{}{}", suitable.empty() ? "" : ", ", other.name);
  }
  throw RequestError(
      subject, fmt::format("it does not suit a {} material", name_of(info.model)),
      fmt::format("Fit the capture with --model {}, or use one of {}", models, suitable));
}

}  // namespace

EditedMaterial::EditedMaterial(MeasuredMaterialPtr original, std::vector<Edit> edits,
                               const EditedMaterial* previous)
    : original_(std::move(original)),
      edits_(std::move(edits)),
      info_(original_->info()),
      model_(original_) {
  if (edits_.size() > max_edits) {
    throw LimitError(info_.source, fmt::format("a material can have at most {} edits", max_edits),
                     "Undo some");
  }
  for (const Edit& edit : edits_) require_suitable(edit, info_);
  std::visit(Overloaded{[&](const SpmmMaterial* mixture) { edit_mixture(*mixture); },
                        [&](const PyramidMaterial*) { edit_colors(); },
                        [&](const ReliefMaterial* relief) {
                          edit_relief(*relief, previous);
                          edit_colors();
                        },
                        [&](std::monostate) { edit_colors(); }},
             original_->model());
  edit_tile(previous);
}

void EditedMaterial::edit_colors() {
  if (std::ranges::none_of(edits_, has_effect<ColorEffect>)) return;
  ColorSample colors(*model_);
  for (const Edit& edit : edits_) {
    if (has_effect<ColorEffect>(edit)) steps_.push_back(colors.apply(edit));
  }
}

void EditedMaterial::edit_tile(const EditedMaterial* previous) {
  for (const Edit& edit : edits_) {
    if (!has_effect<TileEffect>(edit)) continue;
    switch (std::get<TileEffect>(traits(edit.kind).effect)) {
      case TileEffect::set_size:
        info_.width_mm = edit.value.x;
        break;
      case TileEffect::hide_seams:
        if (seam_) break;
        seam_ = previous != nullptr && previous->seam_ && previous->shaped_ == shaped_
                    ? previous->seam_
                    : std::make_shared<Seam>(shaped_ ? *shaped_ : *original_);
        info_.width_mm *= static_cast<float>(seam_->width) / info_.width;
        info_.width = seam_->width;
        info_.height = seam_->height;
        break;
    }
  }
}

void EditedMaterial::edit_mixture(const SpmmMaterial& fitted) {
  std::vector<EditedLobe> lobes;
  std::vector<ColorStep> steps;
  std::optional<ColorSample> colors;
  for (const Edit& edit : edits_) {
    if (has_effect<ModelEffect>(edit)) {
      if (lobes.empty()) lobes = fitted.lobes();
      edit_lobes(lobes, fitted.data()->mixture, edit);
      colors.reset();
    } else if (has_effect<ColorEffect>(edit)) {
      if (!colors) colors.emplace(SpmmMaterial(fitted.data(), lobes, steps));
      const float brightness = std::max(luminance(colors->mean()), 1e-4F);
      steps.push_back(colors->apply(edit));
      // Paint bypasses the colour steps when it is shaded, so later steps are applied to it here.
      for (EditedLobe& entry : lobes) {
        entry.paint = apply_color_steps({&steps.back(), 1}, entry.paint * brightness) / brightness;
      }
    }
  }
  model_ = std::make_shared<SpmmMaterial>(fitted.data(), std::move(lobes), std::move(steps));
}

void EditedMaterial::edit_relief(const ReliefMaterial& fitted, const EditedMaterial* previous) {
  // Gloss is set aside, because with_gloss() applies it without the slow work of a new shape.
  float gloss = 1;
  for (const Edit& edit : edits_) {
    if (edit.kind == EditKind::gloss) {
      gloss = std::min(gloss * edit.value.x, traits(EditKind::gloss).high);
    } else if (has_effect<ModelEffect>(edit)) {
      shape_edits_.push_back(edit);
    }
  }
  if (shape_edits_.empty()) {
    shaped_ = original_;
  } else if (previous != nullptr && previous->shape_edits_ == shape_edits_) {
    shaped_ = previous->shaped_;
  } else {
    ReliefData data = fitted.data();
    for (const Edit& edit : shape_edits_)
      data = std::get<ModelEffect>(traits(edit.kind).effect).on_relief(std::move(data), edit);
    shaped_ = std::make_shared<ReliefMaterial>(info_, std::move(data));
  }
  model_ = gloss == 1 ? shaped_ : shaped_->model_if<ReliefMaterial>()->with_gloss(gloss);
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

void EditedMaterial::pdf(const ShadingPoints& points, const Vec3Batch& lights, FloatBatch& pdfs,
                         const ShadingOptions& options) const {
  model_->pdf(seam_ ? across_seam(points) : points, lights, pdfs, options);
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
