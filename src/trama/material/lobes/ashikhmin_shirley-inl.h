// Ashikhmin and Shirley 2000, the specular term: f = sqrt((nu + 1)(nv + 1)) / (8 pi)
// * cos(theta_h)^(nu cos^2(phi_h) + nv sin^2(phi_h)) * F / ((h . v) max(cos_l, cos_v)).
#if defined(TRAMA_MATERIAL_LOBES_ASHIKHMIN_SHIRLEY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_LOBES_ASHIKHMIN_SHIRLEY_INL_H
#undef TRAMA_MATERIAL_LOBES_ASHIKHMIN_SHIRLEY_INL_H
#else
#define TRAMA_MATERIAL_LOBES_ASHIKHMIN_SHIRLEY_INL_H
#endif

#include "trama/material/lobes/local_directions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

struct AshikhminShirley {
  float nu;
  float nv;
  float fresnel;
  float scale = std::sqrt((nu + 1) * (nv + 1)) / 8;

  HWY_INLINE Float operator()(const LocalDirections& d) const {
    const Float x2 = square(d.half.x);
    const Float y2 = square(d.half.y);
    const Float exponent = mul_add(x2, nu, y2 * nv) * reciprocal(x2 + y2 + 1e-12F);
    const Float peak = exp2(log2(d.cos_half()) * exponent) * scale;
    return peak * schlick_fresnel(fresnel, d.half_dot_view) * d.cos_light() *
           reciprocal(d.half_dot_view * max(d.light.z, d.cos_view()));
  }
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
