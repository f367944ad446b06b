// Turns each colour edit into a ColorStep. Hue, saturation, brightness and channel swaps are fixed
// matrices. Recolouring is calibrated on a sample of the material's own values, and keeps
// highlights white by the dichromatic reflection model (Shafer 1985).

#include "trama/material/edits/color_step.h"

#include <numeric>

#include "trama/core/random.h"

namespace trama {
namespace {

/// A colorimeter's geometry: a ring of lights at 45 degrees.
constexpr float light_theta_deg = 45;
constexpr float light_cosine = std::numbers::sqrt2_v<float> / 2;
constexpr int light_count = 6;
/// The size of the sample, which trades the noise of its mean against the time that an edit takes.
constexpr int batch_count = 120;
/// A view near the light is far from the mirror direction, and so sees the body colour alone.
constexpr int body_view_theta_deg = 35;

float percentile(const std::vector<Rgb>& colors, Vec3 along, double share) {
  std::vector<float> values(colors.size());
  std::ranges::transform(colors, values.begin(), [along](Rgb color) { return dot(color, along); });
  const auto at = values.begin() + static_cast<std::ptrdiff_t>(share * (values.size() - 1));
  std::ranges::nth_element(values, at);
  return *at;
}

/// The material's values at stratified points. The camera leans towards each light by
/// `view_theta_deg`.
std::vector<Rgb> sample_colors(const MeasuredMaterial& material, float view_theta_deg) {
  std::vector<Rgb> colors;
  ShadingPoints points{.count = batch_size};
  points.dither.fill(grey(0.5F));
  Vec3Batch lights;
  RgbBatch values;
  Random random(0);
  for (int batch = 0; batch < batch_count; ++batch) {
    const float phi_deg = 360.0F * (batch % light_count) / light_count;
    lights.fill(unit_vector({light_theta_deg, phi_deg}));
    points.view.fill(unit_vector({view_theta_deg, phi_deg}));
    for (std::size_t i = 0; i < batch_size; ++i) {
      points.u[i] = (i + random.uniform()) / batch_size;
      points.v[i] = (batch + random.uniform()) / batch_count;
    }
    material.evaluate(points, {&lights, 1}, {&values, 1}, {});
    for (std::size_t i = 0; i < batch_size; ++i) colors.push_back(values.get(i));
  }
  return colors;
}

std::vector<Rgb> after(const ColorStep& step, std::vector<Rgb> colors) {
  RgbBatch batch;
  for (std::size_t first = 0; first < colors.size(); first += batch_size) {
    for (std::size_t i = 0; i < batch_size; ++i) batch.set(i, colors[first + i]);
    apply_color_steps({&step, 1}, batch, batch_size);
    for (std::size_t i = 0; i < batch_size; ++i) colors[first + i] = batch.get(i);
  }
  return colors;
}

Rgb mean_of(const std::vector<Rgb>& colors) {
  return std::accumulate(colors.begin(), colors.end(), Rgb{}) / static_cast<float>(colors.size());
}

}  // namespace

Rgb apply_color_steps(std::span<const ColorStep> steps, Rgb color) {
  RgbBatch batch{};
  batch.set(0, color);
  apply_color_steps(steps, batch, 1);
  return batch.get(0);
}

ColorSample::ColorSample(const MeasuredMaterial& material)
    : colors_(sample_colors(material, 0)),
      body_colors_(sample_colors(material, body_view_theta_deg)) {}

Rgb ColorSample::mean() const { return mean_of(colors_) / light_cosine; }

ColorStep ColorSample::recolor(Rgb target) const {
  const Rgb body = mean_of(body_colors_) + grey(1e-6F);
  ColorStep step;
  // On a saturated material, a highlight shows by its colour: it is what is left of a colour once
  // as much of the body's is taken away as its chroma says there is (Shafer's dichromatic model).
  const Vec3 chroma = body - grey(luminance(body));
  const Vec3 across = chroma - grey((chroma.x + chroma.y + chroma.z) / 3);
  const Vec3 by_color =
      luminance_weights - across * (luminance(body) / std::max(dot(across, body), 1e-20F));
  // On a grey one it shows only by being brighter than the rest.
  const float saturation = 1 - min_component(body) / max_component(body);
  // The first test fades in between these saturations, since it divides by the chroma.
  constexpr float grey_saturation = 0.25F;
  constexpr float vivid_saturation = 0.7F;
  const float trust = smoothstep(grey_saturation, vivid_saturation, saturation);
  step.white_of = mix(luminance_weights, by_color, trust);
  // White that the material shows without any highlight is dyed too, or it would keep its old
  // colour. So only what exceeds a high percentile of the body colours counts as a highlight.
  // Brightness is the weaker test, so a grey material gets a higher percentile and a margin.
  constexpr float grey_percentile = 0.98F;
  constexpr float vivid_percentile = 0.9F;
  constexpr float grey_margin = 0.3F;
  const float usual =
      percentile(body_colors_, step.white_of, mix(grey_percentile, vivid_percentile, trust));
  step.white_floor =
      (std::max(usual, 0.0F) + grey_margin * (1 - trust) * luminance(body)) / light_cosine;

  // The rest keeps its light and shade, and takes the colour that makes the mean the target.
  step.rows.fill({});
  const float white = mean_of(after(step, colors_)).x;
  step.rows.fill(luminance_weights);
  const float shade = std::max(mean_of(after(step, colors_)).x - white, 1e-4F);
  for (int c = 0; c < 3; ++c)
    step.rows[c] = luminance_weights * (std::max(target[c] * light_cosine - white, 0.0F) / shade);
  return step;
}

ColorStep ColorSample::apply(const Edit& edit) {
  const ColorStep step = std::get<ColorEffect>(traits(edit.kind).effect).step(*this, edit);
  colors_ = after(step, std::move(colors_));
  body_colors_ = after(step, std::move(body_colors_));
  return step;
}

ColorStep recolor_step(const ColorSample& colors, const Edit& edit) {
  return colors.recolor(edit.value);
}

ColorStep hue_step(const ColorSample& /*colors*/, const Edit& edit) {
  // A rotation about the grey axis, by Rodrigues's formula.
  const float cosine = std::cos(radians(edit.value.x));
  const float across = std::sin(radians(edit.value.x)) / std::sqrt(3.0F);
  const float shared = (1 - cosine) / 3;
  const Vec3 row{cosine + shared, shared - across, shared + across};
  return {{row, {row.z, row.x, row.y}, {row.y, row.z, row.x}}};
}

ColorStep saturation_step(const ColorSample& /*colors*/, const Edit& edit) {
  ColorStep step;
  for (Vec3& row : step.rows) row = mix(luminance_weights, row, edit.value.x);
  return step;
}

ColorStep brightness_step(const ColorSample& /*colors*/, const Edit& edit) {
  ColorStep step;
  for (Vec3& row : step.rows) row *= edit.value.x;
  return step;
}

ColorStep channel_swap_step(const ColorSample& /*colors*/, const Edit& edit) {
  ColorStep step;
  for (int c = 0; c < 3; ++c) step.rows[c] = ColorStep().rows[static_cast<int>(edit.value[c])];
  return step;
}

}  // namespace trama
