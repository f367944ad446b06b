// Non-linear least squares with a texel in each lane.
#include "trama/export/bake/texel_fit.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/export/bake/texel_fit.cpp"
#include <hwy/foreach_target.h>

#include "trama/export/bake/target_brdf-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

constexpr int size = unknown::count;
constexpr float nudge = 0.005F;

/// Tilts reach 63 degrees. Lobes narrower than these could hide between the pairs of directions.
constexpr Unknowns least{-2, -2, 0.12F, -0.9F, -0.9F, 0.3F};
constexpr Unknowns most{2, 2, 1, 0.9F, 0.9F, 1, 1, 1, 1, 1, 1, 1, 1, 1};

/// The cost around some values of the unknowns, as a parabola.
struct Parabola {
  Float x[size];
  Float cost;
  /// Half the gradient, and the lower triangle of half the Hessian.
  Float slope[size];
  Float curvature[size][size];
};

struct Encoded {
  Float error;
  Float gain;
};

/// The error of a value against a photograph in sRGB, and how fast it changes with the value.
HWY_INLINE Encoded compare(Float value, Float photographed, Float root_weight) {
  const Float encoded = srgb_encode(value);
  const Float gain = select(value <= 0.0031308F, Float(12.92F),
                            (encoded + 0.055F) * reciprocal(2.4F * max(value, 1e-3F)));
  // Nothing is known of how far a clipped highlight went.
  const Mask is_clipped = (encoded >= 1.0F) & (photographed >= 1.0F);
  const Float scale = select(is_clipped, Float(0.0F), root_weight);
  return {(encoded - min(photographed, 1.0F)) * scale, gain * scale};
}

/// Fills in all but `x`. Derivatives are differences; those of colours reuse the lobes.
template <TargetBrdf brdf>
void measure(const TexelFit& fit, const Photographed* photographed, std::size_t i,
             bool wants_slopes, Parabola& at) {
  TargetTexel<brdf> texels[size + 1]{};
  Float moved[size];
  for (int k = wants_slopes ? 0 : size; k <= size; ++k) {
    for (int j = 0; j < size; ++j) moved[j] = at.x[j] + (j == k ? nudge : 0.0F);
    texels[k].prepare(moved);
  }
  at.cost = 0.0F;
  for (int k = 0; k < size; ++k) {
    at.slope[k] = 0.0F;
    for (int j = 0; j <= k; ++j) at.curvature[k][j] = 0.0F;
  }
  Float3 rates[size]{};
  for (const BakePair& pair : fit.pairs) {
    const Angles angles = angles_of(broadcast(pair.light), broadcast(pair.view));
    const LobeValues lobes = texels[size].lobes(angles);
    const Float3 value = texels[size].value(lobes, angles.grazing);
    const Float3 wanted = load(photographed->color, i);
    const Float root_weight = sqrt(load(&photographed->weight[i]));
    ++photographed;
    const Encoded red = compare(value.x, wanted.x, root_weight);
    const Encoded green = compare(value.y, wanted.y, root_weight);
    const Encoded blue = compare(value.z, wanted.z, root_weight);
    const Float3 error{red.error, green.error, blue.error};
    at.cost += dot(error, error);
    if (!wants_slopes) continue;
    const Float3 gain = Float3{red.gain, green.gain, blue.gain} * (1 / nudge);
    for (int k = 0; k < size; ++k) {
      if (fit.is_fixed[k]) continue;
      const Float3 other = k < unknown::red
                               ? texels[k].value(texels[k].lobes(angles), angles.grazing)
                               : texels[k].value(lobes, angles.grazing);
      const Float3 rate = rates[k] = (other - value) * gain;
      at.slope[k] += dot(rate, error);
      for (int j = 0; j <= k; ++j) at.curvature[k][j] += dot(rate, rates[j]);
    }
  }
  const auto samples = static_cast<float>(3 * fit.pairs.size());
  for (int k = 0; k < size; ++k) {
    const float stiffness = fit.is_fixed[k] ? 0 : fit.stiffness[k] * samples;
    at.cost += square(at.x[k] - fit.usual[k]) * stiffness;
    at.slope[k] += (at.x[k] - fit.usual[k]) * stiffness;
    at.curvature[k][k] += stiffness;
  }
}

/// Goes towards the parabola's lowest point, within the bounds (by Cholesky's method).
void step_from(const Parabola& at, Float damping, Float* x) {
  Float factor[size][size];
  Float inverse[size];
  Float step[size];
  for (int k = 0; k < size; ++k) {
    // A number that presses against its bound is held there, so that the others do not count on it.
    const Mask is_held = ((at.x[k] <= least[k]) & (at.slope[k] > 0.0F)) |
                         ((at.x[k] >= most[k]) & (at.slope[k] < 0.0F));
    Float pivot = at.curvature[k][k] * (1.0F + damping) + 1e-4F;
    step[k] = -at.slope[k];
    for (int j = 0; j < k; ++j) {
      Float sum = at.curvature[k][j];
      for (int i = 0; i < j; ++i) sum = sum - factor[k][i] * factor[j][i];
      factor[k][j] = sum * inverse[j];
      pivot = pivot - square(factor[k][j]);
      step[k] = step[k] - factor[k][j] * step[j];
    }
    inverse[k] = select(is_held, Float(0.0F), inverse_sqrt(max(pivot, 1e-6F)));
    step[k] *= inverse[k];
  }
  for (int k = size - 1; k >= 0; --k) {
    for (int j = k + 1; j < size; ++j) step[k] = step[k] - factor[j][k] * step[j];
    step[k] *= inverse[k];
    x[k] = select(abs(step[k]) > 0.0F, clamp(at.x[k] + step[k], least[k], most[k]), at.x[k]);
  }
}

template <TargetBrdf brdf>
FloatBatch fit_with(const TexelFit& fit, const Photographed* photographed, UnknownBatch& unknowns) {
  FloatBatch costs;
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    Parabola best{};
    Parabola trial{};
    for (int k = 0; k < size; ++k) best.x[k] = load(&unknowns[k][i]);
    measure<brdf>(fit, photographed, i, true, best);
    Float damping = 0.02F;
    for (int step = 1; step <= fit.steps; ++step) {
      step_from(best, damping, trial.x);
      measure<brdf>(fit, photographed, i, step < fit.steps, trial);
      const Mask is_better = trial.cost < best.cost;
      damping *= select(is_better, Float(0.3F), Float(10.0F));
      best.cost = select(is_better, trial.cost, best.cost);
      for (int k = 0; k < size; ++k) {
        best.x[k] = select(is_better, trial.x[k], best.x[k]);
        best.slope[k] = select(is_better, trial.slope[k], best.slope[k]);
        for (int j = 0; j <= k; ++j) {
          best.curvature[k][j] = select(is_better, trial.curvature[k][j], best.curvature[k][j]);
        }
      }
    }
    for (int k = 0; k < size; ++k) store(best.x[k], &unknowns[k][i]);
    store(best.cost, &costs[i]);
  }
  return costs;
}

FloatBatch fit_lanes(const TexelFit& fit, const Photographed* photographed,
                     UnknownBatch& unknowns) {
  return fit.brdf == TargetBrdf::gltf
             ? fit_with<TargetBrdf::gltf>(fit, photographed, unknowns)
             : fit_with<TargetBrdf::principled>(fit, photographed, unknowns);
}

template <TargetBrdf brdf>
void shade_with(const UnknownBatch& unknowns, const ShadingPoints& points,
                std::span<const Vec3Batch> lights, std::span<RgbBatch> values) {
  for (std::size_t i = 0; i < points.count; i += lane_count) {
    Float x[size];
    for (int k = 0; k < size; ++k) x[k] = load(&unknowns[k][i]);
    TargetTexel<brdf> texel{};
    texel.prepare(x);
    for (std::size_t k = 0; k < lights.size(); ++k) {
      const Angles angles = angles_of(load(lights[k], i), load(points.view, i));
      const Float3 value = texel.value(texel.lobes(angles), angles.grazing);
      store(select(angles.light.z > 0.0F, value, Float3{}), values[k], i);
    }
  }
}

void shade_lanes(TargetBrdf brdf, const UnknownBatch& unknowns, const ShadingPoints& points,
                 std::span<const Vec3Batch> lights, std::span<RgbBatch> values) {
  if (brdf == TargetBrdf::gltf)
    return shade_with<TargetBrdf::gltf>(unknowns, points, lights, values);
  shade_with<TargetBrdf::principled>(unknowns, points, lights, values);
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(fit_lanes);
HWY_EXPORT(shade_lanes);

FloatBatch fit_texels(const TexelFit& fit, std::span<const Photographed> pairs,
                      UnknownBatch& unknowns) {
  return HWY_DYNAMIC_DISPATCH(fit_lanes)(fit, pairs.data(), unknowns);
}

void shade_texels(TargetBrdf brdf, const UnknownBatch& unknowns, const ShadingPoints& points,
                  std::span<const Vec3Batch> lights, std::span<RgbBatch> values) {
  HWY_DYNAMIC_DISPATCH(shade_lanes)(brdf, unknowns, points, lights, values);
}

}  // namespace trama
#endif
