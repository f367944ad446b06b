// glTF's metallic-roughness BRDF: a Charlie sheen over a GGX gloss over a Lambertian base. Each
// layer gets the light that those above it do not reflect (albedo scaling), and the gloss is
// compensated for multiple scattering (Turquin 2019). Sampling chooses between GGX's visible
// normals and the cosine.

#include "trama/material/plain/plain_brdf.h"

#include "trama/material/plain/plain.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/material/plain/plain_brdf.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/plain/plain_lobes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

HWY_INLINE GlossAlbedo gloss_albedo(const GgxLobe& lobe, const Float3& view) {
  const AlbedoLookup lookup(sqrt(lobe.alpha_y), view.z);
  const GlossAlbedo even{lookup.read(plain_albedos().facing), lookup.read(plain_albedos().grazing)};
  const Mask is_anisotropic = lobe.alpha_x > lobe.alpha_y;
  if (!any(is_anisotropic)) return even;
  // A table would need four dimensions, so this is integrated over a Fibonacci lattice.
  constexpr int samples = 21;
  GlossAlbedo sum{};
  for (int k = 0; k < samples; ++k) {
    sum.add(lobe, view, (k + 0.5F) / samples, (k * 13.0F + 0.5F) / samples, 1.0F / samples);
  }
  return {select(is_anisotropic, sum.facing, even.facing),
          select(is_anisotropic, sum.grazing, even.grazing)};
}

/// Fills in the sheen, and returns the share of light that passes it.
HWY_INLINE Float prepare_sheen(const PlainInputs& inputs, std::size_t i, PlainBrdf& brdf,
                               Float3& albedo) {
  const Float roughness = saturate(load(&inputs.sheen_roughness[i]));
  const Float reflected =
      AlbedoLookup(roughness, load(&brdf.view.z[i])).read(plain_albedos().sheen);
  // The lobe alone would reflect more than all light at grazing angles.
  const Float3 color = saturated(load(inputs.sheen_color, i)) * (1.0F / max(reflected, 1.0F));
  store(color, brdf.sheen, i);
  store(roughness, &brdf.sheen_roughness[i]);
  albedo = color * reflected;
  return saturate(1.0F - largest(albedo));
}

/// Fills in the gloss, which gets the share `light`. Returns the share of the diffuse lobe.
HWY_INLINE Float prepare_gloss(const PlainInputs& inputs, std::size_t i, const Float3& base,
                               Float light, PlainBrdf& brdf) {
  // The GGX lobe, and the light that it loses by ignoring multiple scattering.
  const Float roughness = saturate(load(&inputs.roughness[i]));
  const Float alpha = square(max(roughness, mirror_roughness));
  const Float alpha_x = mix(alpha, 1.0F, square(saturate(load(&inputs.anisotropy[i]))));
  const Float3 view = load(brdf.view, i);
  const auto [facing, grazing] = gloss_albedo({alpha_x, alpha}, view);
  const Float lost = 1.0F / (facing + grazing) - 1.0F;

  // The Fresnel terms of the dielectric ("coat") and of the metal, each raised to make up that
  // loss.
  const Float metal = saturate(load(&inputs.metalness[i]));
  const Float strength = saturate(load(&inputs.specular[i]));
  const float head_on = trama::square((inputs.ior - 1) / (inputs.ior + 1));
  const Float3 coat = saturated(load(inputs.specular_color, i) * head_on);
  const Float3 coat_gain = (coat * lost + all_channels(1.0F)) * strength;
  const Float3 metal_gain = (base * lost + all_channels(1.0F)) * metal;
  const Float3 f0 = (coat * coat_gain * (1.0F - metal) + base * metal_gain) * light;
  const Float3 f90 = (coat_gain * (1.0F - metal) + metal_gain) * light;
  const Float3 albedo = f0 * facing + f90 * grazing;

  // The smoothest gloss goes to a perfect mirror instead of the lobe.
  const Mask is_mirror = alpha_x <= trama::square(mirror_roughness);
  const Float lobe = select(is_mirror, Float(0.0F), Float(1.0F));
  store(f0 * lobe, brdf.f0, i);
  store(f90 * lobe, brdf.f90, i);
  store(albedo * lobe, brdf.gloss_albedo, i);
  store(albedo * (1.0F - lobe), brdf.mirror_albedo, i);
  if (i < brdf.count) brdf.has_mirror |= any(is_mirror & first_lanes(brdf.count - i));
  store(sqrt(sqrt(alpha * alpha_x)), &brdf.roughness[i]);
  store(alpha_x, &brdf.alpha_x[i]);
  store(alpha, &brdf.alpha_y[i]);
  const Float coat_albedo = largest((coat * facing + all_channels(grazing)) * coat_gain);
  return light * (1.0F - metal) * saturate(1.0F - coat_albedo);
}

void prepare_lanes(const PlainInputs& inputs, PlainBrdf& brdf) {
  for (std::size_t i = 0; i < padded(brdf.count); i += lane_count) {
    const Float3 base = saturated(load(inputs.base_color, i));
    Float3 sheen{};
    Float light = inputs.has_sheen ? prepare_sheen(inputs, i, brdf, sheen) : 1.0F;
    if (inputs.has_gloss) light = prepare_gloss(inputs, i, base, light, brdf);
    const Float3 broad = base * light + sheen;
    store(base * light, brdf.diffuse, i);
    store(broad, brdf.broad_albedo, i);
    if (!inputs.has_gloss) continue;
    const Float gloss = largest(load(brdf.gloss_albedo, i));
    // A faint highlight is still the brightest thing in sight, so it gets more samples than its
    // share of the energy.
    constexpr float gloss_sampling_boost = 2.0F;
    const Float chance =
        gloss_sampling_boost * gloss / max(gloss_sampling_boost * gloss + largest(broad), 1e-20F);
    store(chance, &brdf.gloss_chance[i]);
  }
}

HWY_INLINE GgxLobe gloss_at(const PlainBrdf& brdf, std::size_t i) {
  return {load(&brdf.alpha_x[i]), load(&brdf.alpha_y[i])};
}

void evaluate_lanes(const PlainBrdf& brdf, const Vec3Batch& lights, RgbBatch& values) {
  for (std::size_t i = 0; i < padded(brdf.count); i += lane_count) {
    const Float3 light = load(lights, i);
    const Mask is_lit = light.z > 0.0F;
    Float3 value = load(brdf.diffuse, i);
    if ((brdf.has_gloss || brdf.has_sheen) && any(is_lit)) {
      const Float3 view = load(brdf.view, i);
      const Float3 half = normalize(light + view);
      if (brdf.has_gloss) {
        const GgxLobe lobe = gloss_at(brdf, i);
        const Float grazing = schlick_weight(dot(view, half));
        value += (load(brdf.f0, i) * (1.0F - grazing) + load(brdf.f90, i) * grazing) *
                 (lobe.distribution(half) * lobe.visibility(light, view));
      }
      if (brdf.has_sheen) {
        value += load(brdf.sheen, i) *
                 charlie_sheen(load(&brdf.sheen_roughness[i]), half.z, light.z, view.z);
      }
    }
    store(select(is_lit, value * light.z, Float3{}), values, i);
  }
}

void sample_lanes(const PlainBrdf& brdf, const Vec3Batch& random, Vec3Batch& lights) {
  for (std::size_t i = 0; i < padded(brdf.count); i += lane_count) {
    const Float3 u = load(random, i);
    Float3 light = cosine_weighted(u.x, u.y);
    if (brdf.has_gloss) {
      const Float3 view = load(brdf.view, i);
      const Float3 glossy =
          mirrored_about(gloss_at(brdf, i).sample_visible_normal(view, u.x, u.y), view);
      light = select(u.z < load(&brdf.gloss_chance[i]), glossy, light);
    }
    store(light, lights, i);
  }
}

void pdf_lanes(const PlainBrdf& brdf, const Vec3Batch& lights, FloatBatch& pdfs) {
  for (std::size_t i = 0; i < padded(brdf.count); i += lane_count) {
    const Float3 light = load(lights, i);
    Float pdf = light.z * (1 / pi);
    if (brdf.has_gloss) {
      const Float3 view = load(brdf.view, i);
      pdf = mix(pdf, gloss_at(brdf, i).pdf(normalize(light + view), view),
                load(&brdf.gloss_chance[i]));
    }
    store(select(light.z > 0.0F, pdf, Float(0.0F)), &pdfs[i]);
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(prepare_lanes);
HWY_EXPORT(evaluate_lanes);
HWY_EXPORT(sample_lanes);
HWY_EXPORT(pdf_lanes);

void PlainBrdf::prepare(const PlainInputs& inputs, const ShadingPoints& points, SimdTarget target) {
  count = points.count;
  simd = target;
  has_gloss = inputs.has_gloss;
  has_sheen = inputs.has_sheen;
  has_mirror = false;
  view = points.view;
  TRAMA_DISPATCH(prepare_lanes, simd)(inputs, *this);
}

void PlainBrdf::evaluate(const ShadingPoints& /*points*/, std::span<const Vec3Batch> lights,
                         std::span<RgbBatch> values, const ShadingOptions& /*options*/) const {
  for (std::size_t l = 0; l < lights.size(); ++l)
    TRAMA_DISPATCH(evaluate_lanes, simd)(*this, lights[l], values[l]);
}

void PlainBrdf::sample(const ShadingPoints& /*points*/, const Vec3Batch& random, Vec3Batch& lights,
                       const ShadingOptions& /*options*/) const {
  TRAMA_DISPATCH(sample_lanes, simd)(*this, random, lights);
}

void PlainBrdf::pdf(const ShadingPoints& /*points*/, const Vec3Batch& lights, FloatBatch& pdfs,
                    const ShadingOptions& /*options*/) const {
  TRAMA_DISPATCH(pdf_lanes, simd)(*this, lights, pdfs);
}

}  // namespace trama
#endif
