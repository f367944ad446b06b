// The frame and the footprint in which a material is shaded. Every CPU shading path gets them here.
#if defined(TRAMA_MATERIAL_SHADING_FRAME_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_SHADING_FRAME_INL_H
#undef TRAMA_MATERIAL_SHADING_FRAME_INL_H
#else
#define TRAMA_MATERIAL_SHADING_FRAME_INL_H
#endif

#include "trama/texture/geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// The one rule for grazing views: a shading normal is bent towards the viewer until the view has
/// this cosine, which is 89.7 degrees. Materials divide by that cosine.
inline constexpr float min_view_cosine = 0.005F;

struct ShadingFrame {
  Axes axes;
  /// Towards the viewer, within the axes.
  Float3 view;
};

/// `normal` and `view` are unit vectors in the scene's space. `axes_around(normal)` gives the
/// material's axes for the normal as bent: from a mesh's tangents, or from a mapping's gradients.
template <typename AxesAround>
HWY_INLINE ShadingFrame shading_frame(Float3 normal, const Float3& view,
                                      const AxesAround& axes_around) {
  const Float shortfall = min_view_cosine - dot(normal, view);
  const Mask is_grazing = shortfall > 0.0F;
  if (any(is_grazing)) normal = select(is_grazing, normalize(normal + view * shortfall), normal);
  const Axes axes = axes_around(normal);
  const Float3 local = axes.to_local(view);
  return {axes, {local.x, local.y, max(local.z, min_view_cosine)}};
}

/// ShadingPoints::footprint: the longer of a pixel's two steps, in tile widths. `steps` are in
/// tiles, and `aspect` is the tile's height over its width.
HWY_INLINE Float footprint_in_tile_widths(const Footprint& steps, Float aspect) {
  const Float across = square(steps.du_dx) + square(steps.dv_dx * aspect);
  const Float down = square(steps.du_dy) + square(steps.dv_dy * aspect);
  return sqrt(max(across, down));
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
