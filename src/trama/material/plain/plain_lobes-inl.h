// The lobes of the plain material, as glTF defines them: a GGX microfacet lobe for the gloss, and a
// Charlie lobe for the sheen. Comments give each term's usual name, as Filament spells it.
// Directions are unit vectors in the lobe's frame, with z along the normal.

#if defined(TRAMA_MATERIAL_PLAIN_LOBES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_PLAIN_LOBES_INL_H
#undef TRAMA_MATERIAL_PLAIN_LOBES_INL_H
#else
#define TRAMA_MATERIAL_PLAIN_LOBES_INL_H
#endif

#include "trama/material/plain/plain_albedo.h"
#include "trama/texture/geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

HWY_INLINE Float3 all_channels(Float a) { return {a, a, a}; }
HWY_INLINE Float3 saturated(const Float3& a) {
  return {saturate(a.x), saturate(a.y), saturate(a.z)};
}
HWY_INLINE Float largest(const Float3& a) { return max(max(a.x, a.y), a.z); }

/// The weight (1 - cosine)^5 in F_Schlick = mix(f0, f90, weight) (Schlick 1994).
HWY_INLINE Float schlick_weight(Float cosine) {
  const Float away = saturate(1.0F - cosine);
  return square(square(away)) * away;
}

/// The anisotropic GGX (Trowbridge-Reitz) microfacet lobe (Walter et al. 2007), with Smith's
/// height-correlated masking and shadowing (Heitz 2014).
struct GgxLobe {
  Float alpha_x;
  Float alpha_y;

  /// Pi times D_GGX, in its anisotropic form: the distribution of microfacet normals at `half`.
  HWY_INLINE Float distribution(const Float3& half) const {
    const Float area = alpha_x * alpha_y;
    const Float3 stretched{half.x * alpha_y, half.y * alpha_x, half.z * area};
    // Guards against a zero half vector. It must lie far below alpha^4, which is the real value at
    // the peak, and is 7e-13 for the smoothest lobe.
    constexpr float min_length_squared = 1e-24F;
    return area * square(area / max(dot(stretched, stretched), min_length_squared));
  }

  /// a.z (1 + 2 Lambda(a)), with Smith's Lambda.
  HWY_INLINE Float stretched_length(const Float3& a) const {
    return norm({a.x * alpha_x, a.y * alpha_y, a.z});
  }

  /// V_SmithGGXCorrelated: the masking-shadowing term G2 over 4 cos(light) cos(view).
  HWY_INLINE Float visibility(const Float3& light, const Float3& view) const {
    // Guards against a light and a view that both lie on the horizon.
    constexpr float min_denominator = 1e-12F;
    return 0.5F / max(light.z * stretched_length(view) + view.z * stretched_length(light),
                      min_denominator);
  }

  /// Samples the distribution of visible normals (VNDF) by spherical caps (Dupuy and Benyoub 2023).
  HWY_INLINE Float3 sample_visible_normal(const Float3& view, Float u1, Float u2) const {
    const Float3 upright = normalize({view.x * alpha_x, view.y * alpha_y, view.z});
    const Float z = (1.0F - u1) * (1.0F + upright.z) - upright.z;
    const Float radius = sqrt(saturate(1.0F - z * z));
    const Float3 half =
        upright + Float3{radius * cosine_of_turns(u2), radius * sine_of_turns(u2), z};
    return normalize({half.x * alpha_x, half.y * alpha_y, half.z});
  }

  /// The pdf, by solid angle, of the view mirrored about a normal from sample_visible_normal().
  HWY_INLINE Float pdf(const Float3& half, const Float3& view) const {
    return distribution(half) * (0.5F / pi) / (view.z + stretched_length(view));
  }
};

HWY_INLINE Float3 mirrored_about(const Float3& normal, const Float3& a) {
  return normal * (2.0F * dot(normal, a)) - a;
}

/// The directional albedo of a GGX lobe, split so that it reflects f0 * facing + f90 * grazing.
struct GlossAlbedo {
  Float facing;
  Float grazing;

  /// Adds one sample of the integral, times `weight`. `root` and `turn` are uniform in 0...1.
  HWY_INLINE void add(const GgxLobe& lobe, const Float3& view, Float root, Float turn,
                      float weight) {
    // Squaring puts more samples among the steep microfacets, where the light is lost.
    const Float3 half = lobe.sample_visible_normal(view, 1.0F - square(root), turn);
    const Float3 light = mirrored_about(half, view);
    const Float value = 4 * weight * root * max(light.z, 0.0F) * lobe.visibility(light, view) *
                        (view.z + lobe.stretched_length(view));
    facing += value * (1.0F - schlick_weight(dot(view, half)));
    grazing += value * schlick_weight(dot(view, half));
  }
};

/// Below this, the sheen is a rim too thin for its table of albedos.
inline constexpr float min_sheen_roughness = 0.15F;

/// Pi times the sheen's BRDF: D_Charlie (Estevez and Kulla 2017) times V_Neubelt (Neubelt and
/// Pettineo 2013).
HWY_INLINE Float charlie_sheen(Float roughness, Float cos_half, Float cos_light, Float cos_view) {
  const Float power = 1.0F / square(max(roughness, min_sheen_roughness));
  const Float distribution =
      (1.0F + 0.5F * power) * pow(saturate(1.0F - square(cos_half)), 0.5F * power);
  // Guards against a light and a view that both lie on the horizon.
  constexpr float min_cosine_sum = 1e-6F;
  return distribution * 0.25F / max(cos_light + cos_view - cos_light * cos_view, min_cosine_sum);
}

/// A bilinear look-up in the tables of PlainAlbedos.
class AlbedoLookup {
 public:
  HWY_INLINE AlbedoLookup(Float roughness, Float cos_view) {
    // Just short of the last node, so that there is always a next one to blend with.
    constexpr float last = PlainAlbedos::size - 1.001F;
    const Float x = sqrt(saturate(cos_view)) * last;
    const Float y = roughness * last;
    const Int cell = to_int(floor(y) * static_cast<float>(PlainAlbedos::size) + floor(x));
    cell_ =
        hn::Min(hn::Max(cell, ints(0)), ints(PlainAlbedos::size * (PlainAlbedos::size - 1) - 2));
    right_ = fract(x);
    below_ = fract(y);
  }

  HWY_INLINE Float read(const PlainAlbedos::Table& table) const {
    const float* upper = table.data();
    const float* lower = upper + PlainAlbedos::size;
    return mix(mix(gather(upper, cell_), gather(upper + 1, cell_), right_),
               mix(gather(lower, cell_), gather(lower + 1, cell_), right_), below_);
  }

 private:
  Int cell_;
  Float right_;
  Float below_;
};

/// Cosine-weighted hemisphere sampling, whose pdf is z / pi.
HWY_INLINE Float3 cosine_weighted(Float u1, Float u2) {
  const Float radius = sqrt(u1);
  return {radius * cosine_of_turns(u2), radius * sine_of_turns(u2), sqrt(saturate(1.0F - u1))};
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
