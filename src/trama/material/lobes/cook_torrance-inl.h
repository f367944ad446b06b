// Cook and Torrance 1982: f = D G F / (4 cos_l cos_v), with Beckmann's distribution of roughness
// m, the shadowing of V-shaped grooves, and Schlick's Fresnel term.
#if defined(TRAMA_MATERIAL_LOBES_COOK_TORRANCE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_LOBES_COOK_TORRANCE_INL_H
#undef TRAMA_MATERIAL_LOBES_COOK_TORRANCE_INL_H
#else
#define TRAMA_MATERIAL_LOBES_COOK_TORRANCE_INL_H
#endif

#include "trama/material/lobes/local_directions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

struct CookTorrance {
  /// 1 / m^2.
  float sharpness;
  float fresnel;

  HWY_INLINE Float operator()(const LocalDirections& d) const {
    const Float secant2 = reciprocal(square(d.cos_half()));
    const Float distribution =
        exp((1.0F - secant2) * sharpness) * square(secant2) * (sharpness / 4);
    const Float lit = 2.0F * d.cos_half() * min(d.cos_view(), d.cos_light());
    return distribution * schlick_fresnel(fresnel, d.half_dot_view) * min(lit, d.half_dot_view) *
           reciprocal(d.half_dot_view * d.cos_view());
  }
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
