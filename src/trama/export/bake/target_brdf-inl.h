// The BRDFs of other tools, each as its specification gives it. glTF 2.0 has a Lambert lobe,
// anisotropic GGX with height-correlated Smith visibility, and Charlie sheen (Estevez and Kulla
// 2017). Disney's principled model (Burley 2012) has Burley's diffuse lobe, anisotropic GGX with
// separable Smith masking, and a Schlick sheen. Numbers without a name are the specifications' own.
#if defined(TRAMA_EXPORT_BAKE_TARGET_BRDF_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_EXPORT_BAKE_TARGET_BRDF_INL_H
#undef TRAMA_EXPORT_BAKE_TARGET_BRDF_INL_H
#else
#define TRAMA_EXPORT_BAKE_TARGET_BRDF_INL_H
#endif

#include "trama/export/bake/texel_fit.h"
#include "trama/material/plain/plain_lobes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// Keeps a view that grazes the tilted normal from dividing by zero.
inline constexpr float min_target_view_cosine = 1e-3F;
/// Keeps black, and a light below the horizon, from dividing by zero.
inline constexpr float min_target_divisor = 1e-9F;

/// A light and a view, in the sample's frame.
struct Angles {
  Float3 light;
  Float3 view;
  Float3 half;
  /// The cosine between the half-vector and either, and Schlick's weight of it.
  Float cos_difference;
  Float grazing;
};

HWY_INLINE Angles angles_of(const Float3& light, const Float3& view) {
  const Float3 half = normalize(light + view);
  return {light, view, half, dot(view, half), schlick_weight(dot(view, half))};
}

/// Each lobe's value for white, with the light's cosine.
struct LobeValues {
  Float diffuse;
  Float gloss;
  Float sheen;
  /// The share of the light that white sheen keeps from the lobes under it.
  Float sheen_albedo;
};

/// The BRDF of one texel in each SIMD lane.
template <TargetBrdf brdf>
struct TargetTexel {
  Axes axes;
  GgxLobe gloss;
  Float roughness;
  Float sheen_roughness;
  /// The Charlie lobe's directional albedo, as a cubic in the view's cosine. These are Newton's
  /// divided differences over the cosines 1, 0.75, 0.5 and 0.25.
  Float sheen_albedo[4];
  Float3 diffuse;
  Float3 f0;
  Float f90;
  Float3 sheen;
  /// How much of the Fresnel reflectance the diffuse lobe gives up.
  Float coat;

  /// `x` holds the unknowns.
  void prepare(const Float* x) {
    const Float3 normal = normalize({x[unknown::tilt_x], x[unknown::tilt_y], 1.0F});
    const Float stretch = norm({x[unknown::stretch_x], x[unknown::stretch_y], 0.0F});
    // Adding its length to a vector's x halves its angle. At half a turn the sum vanishes, and the
    // answer is the y axis.
    const Float3 along = select(
        x[unknown::stretch_x] + stretch > 1e-6F * stretch,
        Float3{x[unknown::stretch_x] + stretch, x[unknown::stretch_y], 0.0F}, broadcast({0, 1, 0}));
    const Float3 across = normalize(cross(normal, along));
    axes = {cross(across, normal), across, normal};
    roughness = x[unknown::roughness];

    const Float alpha = square(roughness);
    const Float3 base{x[unknown::red], x[unknown::green], x[unknown::blue]};
    const Float metal = x[unknown::metalness];
    const Float specular = x[unknown::specular];
    diffuse = base * (1.0F - metal);
    if constexpr (brdf == TargetBrdf::gltf) {
      gloss = {mix(alpha, 1.0F, min(stretch, 1.0F)), alpha};
      f0 = base * metal + all_channels(0.04F * specular * (1.0F - metal));
      f90 = mix(specular, 1.0F, metal);
      coat = specular;
      sheen = {x[unknown::sheen_red], x[unknown::sheen_green], x[unknown::sheen_blue]};
      prepare_sheen(x[unknown::sheen_shape]);
    } else {
      static_assert(brdf == TargetBrdf::principled);
      const Float aspect = sqrt(1.0F - 0.9F * sqrt(min(stretch, 1.0F)));
      gloss = {alpha / aspect, alpha * aspect};
      f0 = base * metal + all_channels(0.08F * specular * (1.0F - metal));
      f90 = 1.0F;
      coat = 0.0F;
      const Float brightness = dot(base, broadcast({0.3F, 0.6F, 0.1F}));
      const Float3 hue =
          select(brightness > 0.0F, base * (1.0F / max(brightness, min_target_divisor)),
                 all_channels(1.0F));
      const Float tint = x[unknown::sheen_shape];
      sheen = (hue * tint + all_channels(1.0F - tint)) * (x[unknown::sheen_red] * (1.0F - metal));
    }
  }

  void prepare_sheen(Float shape) {
    sheen_roughness = shape;
    for (int k = 0; k < 4; ++k) {
      sheen_albedo[k] = AlbedoLookup(saturate(shape), 1 - 0.25F * k).read(plain_albedos().sheen);
    }
    for (int order = 1; order < 4; ++order) {
      for (int k = 3; k >= order; --k) {
        sheen_albedo[k] = (sheen_albedo[k - 1] - sheen_albedo[k]) * (4.0F / order);
      }
    }
  }

  HWY_INLINE LobeValues lobes(const Angles& angles) const {
    Float3 light = axes.to_local(angles.light);
    Float3 view = axes.to_local(angles.view);
    const Float3 half = axes.to_local(angles.half);
    light.z = max(light.z, 0.0F);
    view.z = max(abs(view.z), min_target_view_cosine);
    const Float distribution = gloss.distribution(half) * light.z;
    if constexpr (brdf == TargetBrdf::gltf) {
      Float albedo = sheen_albedo[3];
      for (int k = 2; k >= 0; --k)
        albedo = mul_add(albedo, view.z - (1 - 0.25F * k), sheen_albedo[k]);
      return {light.z, distribution * gloss.visibility(light, view),
              charlie_sheen(sheen_roughness, half.z, light.z, view.z) * light.z, albedo};
    } else {
      static_assert(brdf == TargetBrdf::principled);
      const Float retroreflection = 2.0F * roughness * square(angles.cos_difference) - 0.5F;
      const Float masking = (light.z + gloss.stretched_length(light) + min_target_divisor) *
                            (view.z + gloss.stretched_length(view));
      return {(1.0F + retroreflection * schlick_weight(light.z)) *
                  (1.0F + retroreflection * schlick_weight(view.z)) * light.z,
              distribution / masking, pi * angles.grazing * light.z, 0.0F};
    }
  }

  HWY_INLINE Float3 value(const LobeValues& lobe, Float grazing) const {
    const Float under = 1.0F - largest(sheen) * lobe.sheen_albedo;
    const Float3 reflectance = f0 * (1.0F - grazing) + all_channels(f90 * grazing);
    return diffuse * (lobe.diffuse * under * (1.0F - coat * mix(0.04F, 1.0F, grazing))) +
           reflectance * (lobe.gloss * under) + sheen * lobe.sheen;
  }
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
