// Oren and Nayar 1994, the qualitative model: matte microfacets whose angles deviate by sigma.
// f = (A + B max(0, cos(phi_l - phi_v)) sin(alpha) tan(beta)) / pi.
#if defined(TRAMA_MATERIAL_LOBES_OREN_NAYAR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_LOBES_OREN_NAYAR_INL_H
#undef TRAMA_MATERIAL_LOBES_OREN_NAYAR_INL_H
#else
#define TRAMA_MATERIAL_LOBES_OREN_NAYAR_INL_H
#endif

#include "trama/material/lobes/local_directions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

struct OrenNayar {
  float a;
  float b;

  /// A and B, with the paper's constants.
  explicit OrenNayar(float sigma)
      : a(1 - 0.5F * sigma * sigma / (sigma * sigma + 0.33F)),
        b(0.45F * sigma * sigma / (sigma * sigma + 0.09F)) {}

  HWY_INLINE Float operator()(const LocalDirections& d) const {
    // cos(phi_l - phi_v) sin(theta_l) sin(theta_v), without the angles.
    const Float across = max(d.light_dot_view - d.light.z * d.view.z, 0.0F);
    return mul_add(across * b, reciprocal(max(d.light.z, d.cos_view())), a) * d.cos_light();
  }
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
