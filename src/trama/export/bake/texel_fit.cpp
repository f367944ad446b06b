// Fits a standard BRDF to each texel by the Levenberg-Marquardt method (Levenberg 1944, Marquardt
// 1963), with one texel in each SIMD lane. The Jacobian comes from forward differences, and each
// step solves the damped normal equations by a Cholesky factorisation. The unknowns stay in bounds.
#include "trama/export/bake/texel_fit.h"

#include "trama/core/exhaustive.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/export/bake/texel_fit.cpp"
#include <hwy/foreach_target.h>

#include "trama/export/bake/target_brdf-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

constexpr int size = unknown::count;
/// The step of the forward differences. A smaller one is nearer to the true derivative, and loses
/// more of it to rounding.
constexpr float difference_step = 0.005F;

/// The damping starts low, so that the first step is nearly a Gauss-Newton step. It falls after a
/// step that lowers the cost. It rises faster after one that does not, as there are few to waste.
constexpr float initial_damping = 0.02F;
constexpr float damping_after_success = 0.3F;
constexpr float damping_after_failure = 10.0F;
/// Added to the diagonal, so that an unknown on which nothing depends still has a pivot.
constexpr float ridge = 1e-4F;
/// Rounding can leave a pivot at or below zero, where it would have no square root.
constexpr float min_pivot = 1e-6F;

/// Tilts reach 63 degrees. Lobes narrower than these could hide between the pairs of directions.
constexpr Unknowns lower_bounds{-2, -2, 0.12F, -0.9F, -0.9F, 0.3F};
constexpr Unknowns upper_bounds{2, 2, 1, 0.9F, 0.9F, 1, 1, 1, 1, 1, 1, 1, 1, 1};

/// The Gauss-Newton model of the cost around the values `x` of the unknowns.
struct NormalEquations {
  Float x[size];
  Float cost;
  /// J^T r and the lower triangle of J^T J, for the Jacobian J and the residuals r. They are half
  /// the gradient and about half the Hessian.
  Float gradient[size];
  Float hessian[size][size];
};

struct Residual {
  Float error;
  Float gain;
};

/// The weighted error of a linear value against a photograph, in sRGB, and its derivative by the
/// value. The numbers are those of the sRGB curve.
HWY_INLINE Residual srgb_residual(Float value, Float photographed, Float root_weight) {
  const Float encoded = srgb_encode(value);
  const Float gain = select(value <= 0.0031308F, Float(12.92F),
                            (encoded + 0.055F) * reciprocal(2.4F * max(value, 1e-3F)));
  // Nothing is known of how far a clipped highlight went.
  const Mask is_clipped = (encoded >= 1.0F) & (photographed >= 1.0F);
  const Float scale = select(is_clipped, Float(0.0F), root_weight);
  return {(encoded - min(photographed, 1.0F)) * scale, gain * scale};
}

/// Computes the cost at `at.x`, and the normal equations if `wants_derivatives`. The unknowns from
/// `red` on do not change the lobes' shapes, so their differences use the lobes' values again.
template <TargetBrdf brdf>
void linearize(const TexelFit& fit, const Photographed* photographed, std::size_t i,
               bool wants_derivatives, NormalEquations& at) {
  // Texel k has unknown k moved by one step. The last has none moved.
  TargetTexel<brdf> texels[size + 1]{};
  Float moved[size];
  for (int k = wants_derivatives ? 0 : size; k <= size; ++k) {
    for (int j = 0; j < size; ++j) moved[j] = at.x[j] + (j == k ? difference_step : 0.0F);
    texels[k].prepare(moved);
  }
  at.cost = 0.0F;
  for (int k = 0; k < size; ++k) {
    at.gradient[k] = 0.0F;
    for (int j = 0; j <= k; ++j) at.hessian[k][j] = 0.0F;
  }
  Float3 jacobian[size]{};
  for (const BakePair& pair : fit.pairs) {
    const Angles angles = angles_of(broadcast(pair.light), broadcast(pair.view));
    const LobeValues lobes = texels[size].lobes(angles);
    const Float3 value = texels[size].value(lobes, angles.grazing);
    const Float3 wanted = load(photographed->color, i);
    const Float root_weight = sqrt(load(&photographed->weight[i]));
    ++photographed;
    const Residual red = srgb_residual(value.x, wanted.x, root_weight);
    const Residual green = srgb_residual(value.y, wanted.y, root_weight);
    const Residual blue = srgb_residual(value.z, wanted.z, root_weight);
    const Float3 error{red.error, green.error, blue.error};
    at.cost += dot(error, error);
    if (!wants_derivatives) continue;
    const Float3 gain = Float3{red.gain, green.gain, blue.gain} * (1 / difference_step);
    for (int k = 0; k < size; ++k) {
      if (fit.is_fixed[k]) continue;
      const Float3 other = k < unknown::red
                               ? texels[k].value(texels[k].lobes(angles), angles.grazing)
                               : texels[k].value(lobes, angles.grazing);
      const Float3 derivative = jacobian[k] = (other - value) * gain;
      at.gradient[k] += dot(derivative, error);
      for (int j = 0; j <= k; ++j) at.hessian[k][j] += dot(derivative, jacobian[j]);
    }
  }
  // Tikhonov regularisation pulls each unknown towards its usual value.
  const auto samples = static_cast<float>(3 * fit.pairs.size());
  for (int k = 0; k < size; ++k) {
    const float stiffness = fit.is_fixed[k] ? 0 : fit.stiffness[k] * samples;
    at.cost += square(at.x[k] - fit.usual[k]) * stiffness;
    at.gradient[k] += (at.x[k] - fit.usual[k]) * stiffness;
    at.hessian[k][k] += stiffness;
  }
}

/// Takes one Levenberg-Marquardt step from `at.x`, and clamps the result `x` to the bounds. It
/// solves (H + damping * diag(H)) step = -gradient by the Cholesky factorisation L L^T.
void solve_step(const NormalEquations& at, Float damping, Float* x) {
  Float factor[size][size];
  Float inverse[size];
  Float step[size];
  // Row by row, this finds L and does the forward substitution. `inverse` is 1 over L's diagonal.
  for (int k = 0; k < size; ++k) {
    // An unknown that presses against its bound is held there, and left out of the system.
    const Mask is_held = ((at.x[k] <= lower_bounds[k]) & (at.gradient[k] > 0.0F)) |
                         ((at.x[k] >= upper_bounds[k]) & (at.gradient[k] < 0.0F));
    Float pivot = at.hessian[k][k] * (1.0F + damping) + ridge;
    step[k] = -at.gradient[k];
    for (int j = 0; j < k; ++j) {
      Float sum = at.hessian[k][j];
      for (int i = 0; i < j; ++i) sum = sum - factor[k][i] * factor[j][i];
      factor[k][j] = sum * inverse[j];
      pivot = pivot - square(factor[k][j]);
      step[k] = step[k] - factor[k][j] * step[j];
    }
    inverse[k] = select(is_held, Float(0.0F), inverse_sqrt(max(pivot, min_pivot)));
    step[k] *= inverse[k];
  }
  // The back substitution. A step that is not a number leaves its unknown as it was.
  for (int k = size - 1; k >= 0; --k) {
    for (int j = k + 1; j < size; ++j) step[k] = step[k] - factor[j][k] * step[j];
    step[k] *= inverse[k];
    x[k] = select(abs(step[k]) > 0.0F, clamp(at.x[k] + step[k], lower_bounds[k], upper_bounds[k]),
                  at.x[k]);
  }
}

template <TargetBrdf brdf>
FloatBatch fit_with(const TexelFit& fit, const Photographed* photographed, UnknownBatch& unknowns) {
  FloatBatch costs;
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    NormalEquations best{};
    NormalEquations trial{};
    for (int k = 0; k < size; ++k) best.x[k] = load(&unknowns[k][i]);
    linearize<brdf>(fit, photographed, i, true, best);
    Float damping = initial_damping;
    for (int step = 1; step <= fit.steps; ++step) {
      solve_step(best, damping, trial.x);
      linearize<brdf>(fit, photographed, i, step < fit.steps, trial);
      const Mask is_better = trial.cost < best.cost;
      damping *= select(is_better, Float(damping_after_success), Float(damping_after_failure));
      best.cost = select(is_better, trial.cost, best.cost);
      for (int k = 0; k < size; ++k) {
        best.x[k] = select(is_better, trial.x[k], best.x[k]);
        best.gradient[k] = select(is_better, trial.gradient[k], best.gradient[k]);
        for (int j = 0; j <= k; ++j) {
          best.hessian[k][j] = select(is_better, trial.hessian[k][j], best.hessian[k][j]);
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
  switch (fit.brdf) {
    case TargetBrdf::gltf:
      return fit_with<TargetBrdf::gltf>(fit, photographed, unknowns);
    case TargetBrdf::principled:
      return fit_with<TargetBrdf::principled>(fit, photographed, unknowns);
  }
  unreachable();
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
  switch (brdf) {
    case TargetBrdf::gltf:
      return shade_with<TargetBrdf::gltf>(unknowns, points, lights, values);
    case TargetBrdf::principled:
      return shade_with<TargetBrdf::principled>(unknowns, points, lights, values);
  }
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
