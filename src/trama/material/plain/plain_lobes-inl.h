// The lobes of the plain material, as glTF defines them. Directions are in the lobe's frame.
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

/// Schlick's weight of the reflectance at grazing angles.
HWY_INLINE Float schlick_weight(Float cosine) {
  const Float away = saturate(1.0F - cosine);
  return square(square(away)) * away;
}

/// Microfacets after Trowbridge and Reitz, with Smith's correlated masking (Heitz 2014).
struct GgxLobe {
  Float alpha_x;
  Float alpha_y;

  /// Pi times the density of facets with the unit normal `half`.
  HWY_INLINE Float distribution(const Float3& half) const {
    const Float area = alpha_x * alpha_y;
    const Float3 stretched{half.x * alpha_y, half.y * alpha_x, half.z * area};
    return area * square(area / max(dot(stretched, stretched), 1e-24F));
  }

  HWY_INLINE Float stretched_length(const Float3& a) const {
    return norm({a.x * alpha_x, a.y * alpha_y, a.z});
  }

  /// Masking over 4 cos(light) cos(view).
  HWY_INLINE Float visibility(const Float3& light, const Float3& view) const {
    return 0.5F / max(light.z * stretched_length(view) + view.z * stretched_length(light), 1e-12F);
  }

  /// A facet's normal, in proportion to the area that the viewer sees (Dupuy and Benyoub 2023).
  HWY_INLINE Float3 sample_visible_normal(const Float3& view, Float u1, Float u2) const {
    const Float3 upright = normalize({view.x * alpha_x, view.y * alpha_y, view.z});
    const Float z = (1.0F - u1) * (1.0F + upright.z) - upright.z;
    const Float radius = sqrt(saturate(1.0F - z * z));
    const Float3 half =
        upright + Float3{radius * cosine_of_turns(u2), radius * sine_of_turns(u2), z};
    return normalize({half.x * alpha_x, half.y * alpha_y, half.z});
  }

  /// The density of the lights that sample_visible_normal() reflects.
  HWY_INLINE Float pdf(const Float3& half, const Float3& view) const {
    return distribution(half) * (0.5F / pi) / (view.z + stretched_length(view));
  }
};

HWY_INLINE Float3 mirrored_about(const Float3& normal, const Float3& a) {
  return normal * (2.0F * dot(normal, a)) - a;
}

/// The gloss reflects f0 * facing + f90 * grazing.
struct GlossAlbedo {
  Float facing;
  Float grazing;

  /// Adds one sample of the integral, times `weight`. `root` and `turn` are uniform in 0...1.
  HWY_INLINE void add(const GgxLobe& lobe, const Float3& view, Float root, Float turn,
                      float weight) {
    // Squaring puts more samples among the steep facets, where the light is lost.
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

/// Pi times the BRDF of fibres (Estevez and Kulla 2017), with the visibility of Neubelt and
/// Pettineo 2013.
HWY_INLINE Float charlie_sheen(Float roughness, Float cos_half, Float cos_light, Float cos_view) {
  const Float power = 1.0F / square(max(roughness, min_sheen_roughness));
  const Float distribution =
      (1.0F + 0.5F * power) * pow(saturate(1.0F - square(cos_half)), 0.5F * power);
  return distribution * 0.25F / max(cos_light + cos_view - cos_light * cos_view, 1e-6F);
}

/// A place in the tables of albedos.
class AlbedoLookup {
 public:
  HWY_INLINE AlbedoLookup(Float roughness, Float cos_view) {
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

HWY_INLINE Float3 cosine_weighted(Float u1, Float u2) {
  const Float radius = sqrt(u1);
  return {radius * cosine_of_turns(u2), radius * sine_of_turns(u2), sqrt(saturate(1.0F - u1))};
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
