// Lafortune et al. 1997: f = (n + 2) / (2 pi) max(0, Cx lx vx + Cy ly vy + Cz lz vz)^n.
// Positive Cx and Cy scatter back to the light, as pile and yarn do.
#if defined(TRAMA_MATERIAL_LOBES_LAFORTUNE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_LOBES_LAFORTUNE_INL_H
#undef TRAMA_MATERIAL_LOBES_LAFORTUNE_INL_H
#else
#define TRAMA_MATERIAL_LOBES_LAFORTUNE_INL_H
#endif

#include "trama/material/lobes/local_directions-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

struct Lafortune {
  Vec3 axes;
  float exponent;

  /// Turning the half vector turns the mirror direction twice as far, hence the 4. The 1 keeps
  /// the widest lobe continuous at its rim.
  Lafortune(Vec3 scales, float roughness)
      : axes(scales), exponent(1 + phong_exponent(roughness) / 4) {}

  HWY_INLINE Float operator()(const LocalDirections& d) const {
    // By way of l . v, most lobes need only the z of their frame.
    Float product = mul_add(d.light.z * d.view.z, axes.z - axes.x, d.light_dot_view * axes.x);
    if (axes.y != axes.x) product = mul_add(d.light.y * d.view.y, axes.y - axes.x, product);
    return pow(product, exponent) * (exponent / 2 + 1) * d.cos_light();
  }
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
