#pragma once

#include "trama/material/edits/edit.h"
#include "trama/material/measured_material.h"

// Edits are a list that a material carries. They need neither the capture nor a new fit, and any
// of them can be taken back. An edit that does not suit the model throws RequestError.
namespace trama {

struct Seam;

/// parse_edit(), and then reads the edit's file, if it has one.
Edit load_edit(std::string_view text);

std::vector<Edit> edits_of(const MeasuredMaterial& material);

/// The same fit with these edits instead of its own. It shares the material's data, and colour and
/// gloss edits take about a millisecond, so it can follow a slider.
MeasuredMaterialPtr with_edits(const MeasuredMaterialPtr& material, std::vector<Edit> edits);
/// The material with these edits after its own.
MeasuredMaterialPtr add_edits(const MeasuredMaterialPtr& material, std::span<const Edit> edits);

/// What MeasuredMaterial::model() points to, as a material of its own.
MeasuredMaterialPtr model_of(const MeasuredMaterialPtr& material);

/// The material as it was fitted.
const MeasuredMaterial& original_of(const MeasuredMaterial& material);
/// Null unless it was made seamless.
const Seam* seam_of(const MeasuredMaterial& material);
/// The steps that change its model's result. A mixture holds its steps itself.
std::span<const ColorStep> color_steps_of(const MeasuredMaterial& material);

/// The mean colour, seen from above under light at 45 degrees. Recolouring sets this.
Rgb material_color(const MeasuredMaterial& material);

}  // namespace trama
