#pragma once

#include <span>
#include <vector>

#include "trama/material/edits/edit.h"
#include "trama/material/measured_material.h"

namespace trama {

/// A change of the colours that a material gives, whatever its model. It sets aside the white of
/// a highlight and transforms the rest, which is the material's own colour:
///
///     white = clamp(dot(c, white_of) - white_floor, 0, min(c.r, c.g, c.b))
///     c'    = max(rows (c - white), 0) + white
struct ColorStep {
  std::array<Vec3, 3> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Vec3 white_of;
  float white_floor = 0;
};

/// Applies the steps in order, to the first `count` colours.
void apply_color_steps(std::span<const ColorStep> steps, RgbBatch& colors, std::size_t count,
                       SimdTarget simd = {});
Rgb apply_color_steps(std::span<const ColorStep> steps, Rgb color);

/// Texels as a colorimeter sees them: from above, under lights at 45 degrees.
class ColorSample {
 public:
  explicit ColorSample(const MeasuredMaterial& material);

  /// The material's colour: their mean, divided by that angle's cosine.
  Rgb mean() const;
  /// The step for one of the colour edits. The sample then shows its result.
  ColorStep apply(const Edit& edit);

  /// The step that gives the material this colour, and leaves its white highlights.
  ColorStep recolor(Rgb target) const;

 private:
  std::vector<Rgb> colors_;
  /// Seen from near the light, far from any highlight.
  std::vector<Rgb> body_colors_;
};

// The ColorEffect of each colour edit.
ColorStep recolor_step(const ColorSample& colors, const Edit& edit);
ColorStep hue_step(const ColorSample& colors, const Edit& edit);
ColorStep saturation_step(const ColorSample& colors, const Edit& edit);
ColorStep brightness_step(const ColorSample& colors, const Edit& edit);
ColorStep channel_swap_step(const ColorSample& colors, const Edit& edit);

}  // namespace trama
