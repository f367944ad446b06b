// Ward 1992, anisotropic:
// f = exp(-((hx / ax)^2 + (hy / ay)^2) / hz^2) / (4 pi ax ay sqrt(cos_l cos_v)).
#if defined(TRAMA_MATERIAL_LOBES_WARD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_LOBES_WARD_INL_H
#undef TRAMA_MATERIAL_LOBES_WARD_INL_H
#else
#define TRAMA_MATERIAL_LOBES_WARD_INL_H
#endif

#include "trama/material/lobes/local_directions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// The roughnesses may differ from lane to lane.
struct Ward {
  /// 1 / ax and 1 / ay.
  Float sharpness_x;
  Float sharpness_y;

  HWY_INLINE Float operator()(const LocalDirections& d) const {
    const Float slope = square(d.half.x * sharpness_x) + square(d.half.y * sharpness_y);
    const Float peak = exp(-slope * reciprocal(square(d.cos_half())));
    // The floor ends the square root's infinitely steep fall where the light sets.
    constexpr float min_light_cosine = 0.01F;
    const Float cosines = inverse_sqrt(max(d.light.z, min_light_cosine) * d.cos_view());
    return peak * (sharpness_x * sharpness_y * 0.25F) * cosines * d.cos_light();
  }
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
