// Shades the sparse parametric mixture of Wu, Dorsey and Rushmeier (2011):
// SpmmMaterial::evaluate(). It sums each texel's weighted lobes, and adds the PCA residual to the
// sRGB-encoded sum. What does not depend on the light is done once, in MixtureShader's constructor.

#include "trama/material/spmm/spmm_material.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/material/spmm/spmm_shading.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/lobes/models-inl.h"
#include "trama/material/spmm/record_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// Raises a direction that is nearer to the horizon than `min_cosine`, keeping its azimuth.
HWY_INLINE Float3 lift(const Float3& direction, float min_cosine) {
  const Mask low = direction.z < min_cosine;
  if (!any(low)) return direction;
  const Float across = max(square(direction.x) + square(direction.y), 1e-20F);
  const Float scale = inverse_sqrt(across) * std::sqrt(1 - min_cosine * min_cosine);
  return select(low, {direction.x * scale, direction.y * scale, min_cosine}, direction);
}

class MixtureShader {
 public:
  HWY_INLINE MixtureShader(const SpmmMaterial& material, const ShadingPoints& points,
                           const ShadingOptions& options)
      : material_(material),
        simd_(options.simd),
        data_(*material.data()),
        count_(points.count),
        lookup_(data_.table, points, options.components < 0 ? max_components : options.components),
        records_(lookup_, data_.mixture.record_bytes, count_) {
    for (std::size_t i = 0; i < count_; i += lane_count) {
      store(lift(load(points.view, i), data_.min_cosine), view_, i);
      store(records_.color(record::diffuse_color, i), colors_[0], i);
      store(records_.color(record::gloss_color, i), colors_[1], i);
      if (data_.table.shape.clusters > 1 && lookup_.has_components()) {
        lookup_.use_clusters(i, records_.byte(record::basis, i));
      }
    }
    for (std::size_t slot = 0; slot < data_.mixture.lobes.size(); ++slot) {
      const float scale = data_.mixture.lobes[slot].scale * record::value_of(1);
      for (std::size_t i = 0; i < count_; i += lane_count) {
        store(records_.squared(record::weights + slot, i) * scale, &weights_[slot][i]);
      }
    }
  }

  HWY_INLINE void shade(const Vec3Batch& lights, RgbBatch& values) {
    // Find the vectors of points that the light reaches, and their directions.
    lit_count_ = 0;
    for (std::size_t i = 0; i < count_; i += lane_count) {
      const Float3 light = load(lights, i);
      if (!any(is_lit(lights, i))) {
        store(Float3{}, values, i);
        continue;
      }
      lit_[lit_count_++] = static_cast<std::uint8_t>(i);
      const Float3 lifted = lift(light, data_.min_cosine);
      const Float3 view = load(view_, i);
      store(lifted, light_, i);
      store(normalize(lifted + view), half_, i);
      store(dot(lifted, view), &light_dot_view_[i]);
      store(max(dot(load(half_, i), view), min_half_dot_view), &half_dot_view_[i]);
      for (FloatBatch& sum : sums_) store(0.0F, &sum[i]);
    }

    // Sum the lobes, and give them the texel's two colours.
    if (material_.is_edited()) {
      sum_edited_lobes();
    } else {
      for (std::size_t slot = 0; slot < data_.mixture.lobes.size(); ++slot) {
        add_lobe(data_.mixture.lobes[slot].lobe, weights_[slot], sums_[kind_of(slot)]);
      }
    }
    for (const std::size_t i : lit_vectors())
      store(lobes_of_kind(0, i) + lobes_of_kind(1, i), values, i);

    // Add the residual, and carry the edits of the lobes over to it.
    if (lookup_.has_components()) add_residual(lights, values);
    if (material_.is_edited()) follow_edits(lights, values);

    // Fade towards the horizon, apply the colour edits, and add the painted lobes, which bypass
    // them.
    for (const std::size_t i : lit_vectors())
      store(load(values, i) * horizon_fade(lights, i), values, i);
    if (!material_.color_steps().empty())
      apply_color_steps(material_.color_steps(), values, count_, simd_);
    if (!material_.is_edited()) return;
    for (const std::size_t i : lit_vectors()) store(load(values, i) + load(paint_, i), values, i);
  }

 private:
  std::span<const std::uint8_t> lit_vectors() const { return {lit_.data(), lit_count_}; }
  int kind_of(std::size_t slot) const { return data_.mixture.lobes[slot].glossy ? 1 : 0; }

  HWY_INLINE void add_lobe(const Lobe& lobe, const FloatBatch& weights, FloatBatch& sums) const {
    const Frame frame = lobe.frame;  // a copy, which the stores below cannot alias
    with_model(lobe, [&](const auto& model) HWY_ATTR {
      for (const std::size_t i : lit_vectors()) {
        LocalDirections local =
            local_directions(frame, load(light_, i), load(view_, i), load(half_, i));
        local.light_dot_view = load(&light_dot_view_[i]);
        local.half_dot_view = load(&half_dot_view_[i]);
        store(mul_add(model(local), load(&weights[i]), load(&sums[i])), &sums[i]);
      }
    });
  }

  /// Fills `sums_` with the lobes as they were fitted, and `edited_` and `paint_` with the edited
  /// ones.
  HWY_NOINLINE void sum_edited_lobes() {
    edited_ = {};
    paint_ = {};
    FloatBatch fitted{};
    int slot = -1;
    for (const EditedLobe& entry : material_.lobes()) {
      const int kind = kind_of(entry.slot);
      if (slot != entry.slot) {
        slot = entry.slot;
        fitted = {};
        add_lobe(data_.mixture.lobes[slot].lobe, weights_[slot], fitted);
        for (const std::size_t i : lit_vectors())
          store(load(&sums_[kind][i]) + load(&fitted[i]), &sums_[kind][i]);
      }
      FloatBatch reshaped{};
      if (entry.reshaped) add_lobe(entry.lobe, weights_[slot], reshaped);
      for (const std::size_t i : lit_vectors()) {
        const Float amount = select(records_.in_clusters(entry.clusters, i),
                                    load(&(entry.reshaped ? reshaped : fitted)[i]), 0.0F);
        store(mul_add(amount, entry.own_color, load(&edited_[kind][i])), &edited_[kind][i]);
        if (entry.paint == Rgb{}) continue;
        const Float brightness = dot(load(colors_[kind], i), broadcast(luminance_weights));
        store(load(paint_, i) + broadcast(entry.paint) * (brightness * amount), paint_, i);
      }
    }
  }

  /// Scales a value as the edits scale the lobes. What the residual adds within a highlight is
  /// mostly gloss that the lobes missed, so there it follows the glossy lobes.
  static HWY_INLINE Float follow_edit(Float value, Float diffuse, Float gloss, Float new_diffuse,
                                      Float new_gloss) {
    // Where the lobes are black, this makes the ratios 1.
    constexpr float floor = 1e-5F;
    const Float lobes = diffuse + gloss;
    const Float share = reciprocal(lobes + floor);
    const Float scale = (new_diffuse + new_gloss + floor) * share;
    const Float gloss_scale = (new_gloss + floor) * reciprocal(gloss + floor);
    const Float excess = max(value - lobes, 0.0F);
    return (value - excess) * scale +
           excess * mix(scale, min(gloss_scale, scale), sqrt(gloss * share));
  }

  HWY_INLINE Mask is_lit(const Vec3Batch& lights, std::size_t i) const {
    return (load(&lights.z[i]) > 0.0F) & first_lanes(count_ - i);
  }

  HWY_INLINE Float3 lobes_of_kind(int kind, std::size_t i) const {
    return load(colors_[kind], i) * load(&sums_[kind][i]);
  }

  /// The sRGB curve is a long chain of dependent instructions. Each stage has a loop of its own, so
  /// that the processor can overlap the chains of several vectors.
  HWY_INLINE void add_residual(const Vec3Batch& lights, RgbBatch& values) {
    for (const std::size_t i : lit_vectors()) {
      const Float3 value = load(values, i);
      store({srgb_encode(value.x), srgb_encode(value.y), srgb_encode(value.z)}, values, i);
    }
    for (const std::size_t i : lit_vectors()) {
      const Mask lit = is_lit(lights, i);
      const BlendLanes blend = lookup_.blend_light(load(light_, i), lit);
      // Beyond the measured lights, the residual must fade as the lobes do. The fade is a factor in
      // linear light, but the residual is sRGB-encoded, so a square root approximates the encoding.
      const Float fade = sqrt(light_fade(load(&light_.z[i]), blend));
      store(load(values, i) + lookup_.value(i, blend, lit) * fade, values, i);
    }
    for (const std::size_t i : lit_vectors()) store(linear_color(load(values, i)), values, i);
  }

  HWY_INLINE Float horizon_fade(const Vec3Batch& lights, std::size_t i) const {
    return select(is_lit(lights, i), min(load(&lights.z[i]) * (1 / data_.min_cosine), 1.0F), 0.0F);
  }

  HWY_NOINLINE void follow_edits(const Vec3Batch& lights, RgbBatch& values) {
    const Float3 weights = broadcast(luminance_weights);
    for (const std::size_t i : lit_vectors()) {
      const Float3 value = load(values, i);
      const Float3 diffuse = lobes_of_kind(0, i);
      const Float3 gloss = lobes_of_kind(1, i);
      const Float detail = dot(value, weights) * reciprocal(dot(diffuse + gloss, weights) + 1e-5F);
      store(load(paint_, i) * (detail * horizon_fade(lights, i)), paint_, i);
      const Float3 new_diffuse = load(colors_[0], i) * load(&edited_[0][i]);
      const Float3 new_gloss = load(colors_[1], i) * load(&edited_[1][i]);
      store({follow_edit(value.x, diffuse.x, gloss.x, new_diffuse.x, new_gloss.x),
             follow_edit(value.y, diffuse.y, gloss.y, new_diffuse.y, new_gloss.y),
             follow_edit(value.z, diffuse.z, gloss.z, new_diffuse.z, new_gloss.z)},
            values, i);
    }
  }

  const SpmmMaterial& material_;
  SimdTarget simd_;
  const SpmmData& data_;
  std::size_t count_;
  FactorLookup lookup_;
  RecordLanes records_;
  Vec3Batch view_;
  /// Here and below, the diffuse one and the glossy one.
  std::array<RgbBatch, 2> colors_;

  // For the current light: the first point of each vector that it reaches, and their directions.
  std::array<std::uint8_t, batch_size> lit_;
  std::size_t lit_count_ = 0;
  Vec3Batch light_;
  Vec3Batch half_;
  FloatBatch light_dot_view_;
  FloatBatch half_dot_view_;
  std::array<FloatBatch, 2> sums_;
  /// The sums of the edited lobes that keep their texel's colour, and the colour of the others.
  std::array<FloatBatch, 2> edited_;
  RgbBatch paint_;

  std::array<FloatBatch, max_dictionary_lobes> weights_;
};

void shade_mixture(const SpmmMaterial& material, const ShadingPoints& points,
                   std::span<const Vec3Batch> lights, std::span<RgbBatch> values,
                   const ShadingOptions& options) {
  MixtureShader shader(material, points, options);
  for (std::size_t l = 0; l < lights.size(); ++l) shader.shade(lights[l], values[l]);
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(shade_mixture);

void SpmmMaterial::evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                            std::span<RgbBatch> values, const ShadingOptions& options) const {
  TRAMA_DISPATCH(shade_mixture, options.simd)(*this, points, lights, values, options);
}

}  // namespace trama
#endif
