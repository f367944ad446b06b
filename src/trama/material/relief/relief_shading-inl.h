// What a texel of a relief shows: a matte term and a Ward lobe, both shadowed, and an ambient term.
#if defined(TRAMA_MATERIAL_RELIEF_RELIEF_SHADING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_RELIEF_RELIEF_SHADING_INL_H
#undef TRAMA_MATERIAL_RELIEF_RELIEF_SHADING_INL_H
#else
#define TRAMA_MATERIAL_RELIEF_RELIEF_SHADING_INL_H
#endif

#include "trama/material/lobes/ward-inl.h"
#include "trama/material/relief/height_search-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// The light fades below a cosine of one over this: in the last 5 degrees above the horizon.
inline constexpr float dusk_slope = 12.0F;

struct ReliefTexel {
  Float3 normal;
  Float3 diffuse;
  Float3 ambient;
  Float3 specular;
  Float roughness;
};

template <int bits>
HWY_INLINE Float3 unpack_color(Int word, float peak) {
  const Float3 root{bit_field<0, bits>(word), bit_field<bits, bits>(word),
                    bit_field<2 * bits, bits>(word)};
  return root * root * (peak / trama::square((1 << bits) - 1));
}

HWY_INLINE ReliefTexel read_texel(const ReliefTables& tables, Int texel) {
  const Int first = hn::ShiftLeft<2>(texel);
  const PackedTexel& words = tables.texels[0];
  const Int normal = gather_words(&words.normal, first);
  const Int specular = gather_words(&words.specular, first);
  const Float x = bit_field<0, 16>(normal) * (1 / 32767.0F) - 1.0F;
  const Float y = bit_field<16, 16>(normal) * (1 / 32767.0F) - 1.0F;
  return {{x, y, sqrt(max(1.0F - x * x - y * y, 0.0F))},
          unpack_color<10>(gather_words(&words.diffuse, first), tables.diffuse_peak),
          unpack_color<10>(gather_words(&words.ambient, first), tables.ambient_peak),
          unpack_color<8>(specular, tables.specular_peak),
          square(bit_field<24, 8>(specular) * (1 / 255.0F))};
}

/// The factor of the specular colour, before shadows. Cosines are with the texel's normal, and
/// `sharpness` is 1 / alpha.
HWY_INLINE Float gloss_term(Float cos_half, Float cos_light, Float cos_view, Float sharpness) {
  const Float sin_squared = max(1.0F - square(cos_half), 1e-12F);
  const Float3 half{sin_squared * inverse_sqrt(sin_squared), 0.0F, cos_half};
  return Ward{sharpness,
              sharpness}({{0.0F, 0.0F, cos_light}, {0.0F, 0.0F, cos_view}, half, 0.0F, 0.0F});
}

/// The factor of the ambient colour. It falls more slowly than the cosine, as scattered light does.
HWY_INLINE Float ambient_term(const Float3& light) { return sqrt(max(light.z, 0.0F)); }

/// Fades the light as it sets, so that even the highest texel goes dark without a jump.
HWY_INLINE Float dusk(const Float3& light) { return saturate(light.z * dusk_slope); }

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
