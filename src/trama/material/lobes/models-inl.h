// The one place that turns a Lobe into its model.
#if defined(TRAMA_MATERIAL_LOBES_MODELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_LOBES_MODELS_INL_H
#undef TRAMA_MATERIAL_LOBES_MODELS_INL_H
#else
#define TRAMA_MATERIAL_LOBES_MODELS_INL_H
#endif

#include "trama/material/lobes/ashikhmin_shirley-inl.h"
#include "trama/material/lobes/blinn_phong-inl.h"
#include "trama/material/lobes/cook_torrance-inl.h"
#include "trama/material/lobes/lafortune-inl.h"
#include "trama/material/lobes/lambert-inl.h"
#include "trama/material/lobes/oren_nayar-inl.h"
#include "trama/material/lobes/ward-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// Calls `use(model)`, so that a loop within `use` is compiled for each model without a branch.
template <typename Use>
HWY_INLINE void with_model(const Lobe& lobe, const Use& use) {
  const Vec2 roughness = lobe.roughness;
  switch (lobe.model) {
    case LobeModel::lambert:
      return use(Lambert{});
    case LobeModel::oren_nayar:
      return use(OrenNayar(roughness.x));
    case LobeModel::blinn_phong:
      return use(BlinnPhong{phong_exponent(roughness.x)});
    case LobeModel::ward:
      return use(Ward{1 / roughness.x, 1 / roughness.y});
    case LobeModel::cook_torrance:
      return use(CookTorrance{1 / (roughness.x * roughness.x), lobe.fresnel});
    case LobeModel::lafortune:
      return use(Lafortune(lobe.axes, roughness.x));
    case LobeModel::ashikhmin_shirley:
      return use(
          AshikhminShirley{phong_exponent(roughness.x), phong_exponent(roughness.y), lobe.fresnel});
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
