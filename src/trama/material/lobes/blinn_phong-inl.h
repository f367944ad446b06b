// Blinn 1977, normalised: f = (n + 8) / (8 pi) cos(theta_h)^n.
#if defined(TRAMA_MATERIAL_LOBES_BLINN_PHONG_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_LOBES_BLINN_PHONG_INL_H
#undef TRAMA_MATERIAL_LOBES_BLINN_PHONG_INL_H
#else
#define TRAMA_MATERIAL_LOBES_BLINN_PHONG_INL_H
#endif

#include "trama/material/lobes/local_directions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

struct BlinnPhong {
  float exponent;

  HWY_INLINE Float operator()(const LocalDirections& d) const {
    return exp2(log2(d.cos_half()) * exponent) * (exponent / 8 + 1) * d.cos_light();
  }
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
