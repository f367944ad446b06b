// Importance sampling of a mixture: SpmmMaterial::sample() and pdf(). A point chooses a glossy lobe
// in proportion to its energy, or else the cosine. A glossy lobe of any model is sampled as GGX
// half vectors in its frame: they invert in closed form, and their long tails also cover what the
// residual adds.

#include "trama/material/spmm/spmm_material.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/material/spmm/spmm_sampling.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/spmm/record_lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// The chance with which each point samples each lobe. The cosine gets the rest.
class LobeChances {
 public:
  HWY_INLINE LobeChances(const SpmmMaterial& material, const ShadingPoints& points)
      : material_(material),
        lookup_(material.data()->table, points, 0),
        records_(lookup_, material.data()->mixture.record_bytes, points.count) {
    for (std::size_t i = 0; i < points.count; i += lane_count) {
      for (int kind = 0; kind < 2; ++kind) {
        store(dot(records_.color(4 * kind, i), broadcast(luminance_weights)),
              &brightness_[kind][i]);
      }
      Float total = 1e-12F;
      for (std::size_t e = 0; e < material.lobes().size(); ++e) total += energy(e, i);
      // Some samples always follow the cosine, since the residual can put light anywhere.
      constexpr float max_lobe_chance = 0.85F;
      store(max_lobe_chance / total, &scale_[i]);
    }
  }

  /// Calls `use(lobe, chance)` for each glossy lobe.
  template <typename Use>
  HWY_INLINE void for_each(std::size_t i, const Use& use) const {
    for (std::size_t e = 0; e < material_.lobes().size(); ++e) {
      const Lobe& lobe = material_.lobes()[e].lobe;
      if (is_glossy(lobe)) use(lobe, energy(e, i) * load(&scale_[i]));
    }
  }

 private:
  HWY_INLINE Float energy(std::size_t e, std::size_t i) const {
    const EditedLobe& entry = material_.lobes()[e];
    const DictionaryLobe& fitted = material_.data()->mixture.lobes[entry.slot];
    const float gain = fitted.scale * record::value_of(1) * material_.albedos()[e] *
                       (entry.own_color + luminance(entry.paint));
    const Float weight = records_.squared(record::weights + entry.slot, i) * gain;
    return select(records_.in_clusters(entry.clusters, i),
                  weight * load(&brightness_[fitted.glossy ? 1 : 0][i]), 0.0F);
  }

  const SpmmMaterial& material_;
  FactorLookup lookup_;
  RecordLanes records_;
  std::array<FloatBatch, 2> brightness_;
  FloatBatch scale_;
};

void choose_lobes(const SpmmMaterial& material, const ShadingPoints& points,
                  const FloatBatch& random, std::array<const Lobe*, batch_size>& chosen) {
  const LobeChances chances(material, points);
  for (std::size_t i = 0; i < points.count; i += lane_count) {
    Float rest = load(&random[i]);
    chances.for_each(i, [&](const Lobe& lobe, Float chance) HWY_ATTR {
      for (std::uint32_t lanes = lane_bits((rest >= 0.0F) & (rest < chance)); lanes != 0;
           lanes &= lanes - 1) {
        chosen[i + std::countr_zero(lanes)] = &lobe;
      }
      rest = rest - chance;
    });
  }
}

void mixture_pdf(const SpmmMaterial& material, const ShadingPoints& points, const Vec3Batch& lights,
                 FloatBatch& pdfs) {
  const LobeChances chances(material, points);
  for (std::size_t i = 0; i < points.count; i += lane_count) {
    const Float3 light = load(lights, i);
    const Float3 view = load(points.view, i);
    const Float3 half = normalize(light + view);
    Float rest = 1.0F;
    Float glossy;
    chances.for_each(i, [&](const Lobe& lobe, Float chance) HWY_ATTR {
      // D_GGX times the half vector's cosine. The factor 1 / pi and the Jacobian follow below.
      const Float z = abs(dot(half, broadcast(lobe.frame.normal)));
      const Float stretched =
          square(dot(half, broadcast(lobe.frame.tangent / lobe.roughness.x))) +
          square(dot(half, broadcast(lobe.frame.bitangent / lobe.roughness.y))) + square(z);
      glossy += chance * z *
                reciprocal(square(max(stretched, 1e-6F)) * (lobe.roughness.x * lobe.roughness.y));
      rest = rest - chance;
    });
    const Float pdf = rest * light.z + glossy * reciprocal(4.0F * max(dot(half, view), 1e-6F));
    store(select(light.z > 0.0F, pdf * (1 / pi), 0.0F), &pdfs[i]);
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(choose_lobes);
HWY_EXPORT(mixture_pdf);

void SpmmMaterial::sample(const ShadingPoints& points, const Vec3Batch& random, Vec3Batch& lights,
                          const ShadingOptions& options) const {
  std::array<const Lobe*, batch_size> chosen{};
  TRAMA_DISPATCH(choose_lobes, options.simd)(*this, points, random.z, chosen);
  for (std::size_t i = 0; i < points.count; ++i) {
    Vec3 direction = cosine_direction(random.x[i], random.y[i]);
    if (const Lobe* lobe = chosen[i]) {
      // Squeezing a cosine distribution by the roughness gives GGX's.
      const Vec3 half = lobe->frame.to_world(
          normalize(direction * Vec3{lobe->roughness.x, lobe->roughness.y, 1}));
      const Vec3 view = points.view.get(i);
      direction = 2 * dot(view, half) * half - view;
    }
    lights.set(i, direction);
  }
}

void SpmmMaterial::pdf(const ShadingPoints& points, const Vec3Batch& lights, FloatBatch& pdfs,
                       const ShadingOptions& options) const {
  TRAMA_DISPATCH(mixture_pdf, options.simd)(*this, points, lights, pdfs);
}

}  // namespace trama
#endif
