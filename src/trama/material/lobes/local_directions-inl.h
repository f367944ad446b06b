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

/// Unit vectors in a lobe's frame. Models are inlined, so what one does not use costs nothing.
struct LocalDirections {
  Float3 light;
  Float3 view;
  Float3 half;
  Float light_dot_view;
  Float half_dot_view;

  HWY_INLINE Float cos_light() const { return max(light.z, 0.0F); }
  /// A tilted lobe can face away from a viewer who still sees the surface. The floor keeps the
  /// models that divide by this continuous and bounded there.
  HWY_INLINE Float cos_view() const { return max(view.z, 0.15F); }
  HWY_INLINE Float cos_half() const { return max(half.z, 1e-3F); }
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
          max(dot(half, view), 1e-2F)};
}

/// Schlick 1994.
HWY_INLINE Float schlick_fresnel(Float at_normal, Float cosine) {
  const Float rest = 1.0F - cosine;
  return mul_add(1.0F - at_normal, square(square(rest)) * rest, at_normal);
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
