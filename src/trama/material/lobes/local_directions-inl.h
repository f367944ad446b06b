// What every BRDF model is a function of. A model returns pi * f * max(cos, 0).
#if defined(TRAMA_MATERIAL_LOBES_LOCAL_DIRECTIONS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_LOBES_LOCAL_DIRECTIONS_INL_H
#undef TRAMA_MATERIAL_LOBES_LOCAL_DIRECTIONS_INL_H
#else
#define TRAMA_MATERIAL_LOBES_LOCAL_DIRECTIONS_INL_H
#endif

#include "trama/core/simd/lanes-inl.h"
#include "trama/material/lobes/lobe.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// A tilted lobe can face away from a viewer who still sees the surface. This floor, at 81 degrees,
/// keeps the models that divide by the view's cosine continuous and bounded there.
inline constexpr float min_lobe_view_cosine = 0.15F;
/// These two guard logarithms and divisions against zero.
inline constexpr float min_half_cosine = 1e-3F;
inline constexpr float min_half_dot_view = 1e-2F;

/// Unit vectors in a lobe's frame. Models are inlined, so what one does not use costs nothing.
struct LocalDirections {
  Float3 light;
  Float3 view;
  Float3 half;
  Float light_dot_view;
  Float half_dot_view;

  HWY_INLINE Float cos_light() const { return max(light.z, 0.0F); }
  HWY_INLINE Float cos_view() const { return max(view.z, min_lobe_view_cosine); }
  HWY_INLINE Float cos_half() const { return max(half.z, min_half_cosine); }
};

HWY_INLINE LocalDirections local_directions(const Frame& frame, const Float3& light,
                                            const Float3& view, const Float3& half) {
  const Float3 x = broadcast(frame.tangent);
  const Float3 y = broadcast(frame.bitangent);
  const Float3 z = broadcast(frame.normal);
  return {{dot(light, x), dot(light, y), dot(light, z)},
          {dot(view, x), dot(view, y), dot(view, z)},
          {dot(half, x), dot(half, y), dot(half, z)},
          dot(light, view),
          max(dot(half, view), min_half_dot_view)};
}

/// F_Schlick: Schlick's (1994) approximation of the Fresnel term.
HWY_INLINE Float schlick_fresnel(Float at_normal, Float cosine) {
  const Float rest = 1.0F - cosine;
  return mul_add(1.0F - at_normal, square(square(rest)) * rest, at_normal);
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
