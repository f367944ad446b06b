// Lambert's matte surface: f = 1 / pi.
#if defined(TRAMA_MATERIAL_LOBES_LAMBERT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_LOBES_LAMBERT_INL_H
#undef TRAMA_MATERIAL_LOBES_LAMBERT_INL_H
#else
#define TRAMA_MATERIAL_LOBES_LAMBERT_INL_H
#endif

#include "trama/material/lobes/local_directions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

struct Lambert {
  HWY_INLINE Float operator()(const LocalDirections& d) const { return d.cos_light(); }
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
