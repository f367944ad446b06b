// Gauss-Newton steps for the texels of a brick. The error is measured on sRGB-encoded values, but a
// mixture is linear in its weights and colours only in linear light. So each step replaces the sRGB
// curve by its tangent at the present value, which leaves a weighted linear least-squares problem.

#include "trama/fit/spmm/mixture_kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/fit/spmm/mixture_kernels.cpp"
#include <hwy/foreach_target.h>

#include "trama/core/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

HWY_INLINE const float* channel_of(const RgbBatch& colors, std::size_t c) {
  return (c == 0 ? colors.x : c == 1 ? colors.y : colors.z).data();
}

struct Linearized {
  Float weight;
  /// Times the weight.
  Float target;
  Float error;
};

HWY_INLINE Linearized linearize_sample(Float model, Float encoded) {
  const Float curve = srgb_encode(model);
  // The slope of the sRGB curve is (curve + 0.055) / (2.4 model). These two flatten it near black,
  // where it is so steep that dark samples would outweigh all others.
  constexpr float min_curve = 0.08F;
  constexpr float dark_offset = 0.006F;
  const Float slope = (max(curve, min_curve) + 0.055F) * reciprocal((model + dark_offset) * 2.4F);
  // Where the photograph is clipped, any brighter value is right.
  constexpr float clip_tolerance = 1e-3F;
  const Mask clipped = (abs(encoded - 1.0F) < clip_tolerance) & (curve > encoded);
  const Float error = select(clipped, 0.0F, encoded - curve);
  return {square(slope), slope * mul_add(slope, model, error), error};
}

void subtract_kernel(const BrickModel& model, std::span<float> encoded) {
  for (std::size_t s = 0; s < model.sums[0].rows; ++s) {
    for (std::size_t t = 0; t < batch_size; t += lane_count) {
      const Float3 value = load(model.colors[0], t) * load(&model.sums[0](s, t)) +
                           load(model.colors[1], t) * load(&model.sums[1](s, t));
      float* const at = &encoded[3 * s * batch_size + t];
      store(load(at) - srgb_encode(value.x), at);
      store(load(at + batch_size) - srgb_encode(value.y), at + batch_size);
      store(load(at + 2 * batch_size) - srgb_encode(value.z), at + 2 * batch_size);
    }
  }
}

void linearize_kernel(const BrickModel& model, std::span<const float> encoded,
                      LinearizedBrick& problem) {
  problem.errors = {};
  for (std::size_t s = 0; s < model.sums[0].rows; ++s) {
    for (std::size_t t = 0; t < batch_size; t += lane_count) {
      Float3 weights{};
      Float diffuse_target;
      Float gloss_target;
      Float error = load(&problem.errors[t]);
      HWY_UNROLL(3)
      for (std::size_t c = 0; c < 3; ++c) {
        const Float diffuse = load(channel_of(model.colors[0], c) + t);
        const Float gloss = load(channel_of(model.colors[1], c) + t);
        const Float value =
            diffuse * load(&model.sums[0](s, t)) + gloss * load(&model.sums[1](s, t));
        const Linearized sample =
            linearize_sample(value, load(&encoded[(3 * s + c) * batch_size + t]));
        weights += Float3{square(diffuse), diffuse * gloss, square(gloss)} * sample.weight;
        diffuse_target += sample.target * diffuse;
        gloss_target += sample.target * gloss;
        error += square(sample.error);
      }
      store(weights.x, &problem.weights[0](s, t));
      store(weights.y, &problem.weights[1](s, t));
      store(weights.z, &problem.weights[2](s, t));
      store(diffuse_target, &problem.targets[0](s, t));
      store(gloss_target, &problem.targets[1](s, t));
      store(error, &problem.errors[t]);
    }
  }
}

void refit_colors_kernel(BrickModel& model, std::span<const float> encoded) {
  for (std::size_t t = 0; t < batch_size; t += lane_count) {
    Float results[2][3];
    for (std::size_t c = 0; c < 3; ++c) {
      const Float diffuse_color = load(channel_of(model.colors[0], c) + t);
      const Float gloss_color = load(channel_of(model.colors[1], c) + t);
      // The normal equations: d is the diffuse sum, g the glossy sum, and t the target.
      Float dd;
      Float dg;
      Float gg;
      Float dt;
      Float gt;
      for (std::size_t s = 0; s < model.sums[0].rows; ++s) {
        const Float d = load(&model.sums[0](s, t));
        const Float g = load(&model.sums[1](s, t));
        const Linearized sample = linearize_sample(d * diffuse_color + g * gloss_color,
                                                   load(&encoded[(3 * s + c) * batch_size + t]));
        dd += sample.weight * d * d;
        dg += sample.weight * d * g;
        gg += sample.weight * g * g;
        dt += sample.target * d;
        gt += sample.target * g;
      }
      // Least squares with a penalty on the difference of the two colours. A stronger pull gives
      // steadier colours, but tints white highlights. The ridge keeps the determinant positive.
      constexpr float pull_share = 0.02F;
      constexpr float ridge = 1.001F;
      const Float pull = pull_share * (dd + gg) + 1e-12F;
      dd += pull * ridge;
      gg += pull * ridge;
      dg = dg - pull;
      const Float gloss = max((dd * gt - dg * dt) / max(dd * gg - dg * dg, 1e-30F), 0.0F);
      // One step may darken a colour only to this share, since the tangent holds no further.
      constexpr float min_kept = 0.25F;
      results[0][c] = max((dt - dg * gloss) / dd, diffuse_color * min_kept);
      results[1][c] = max((gt - dg * results[0][c]) / gg, gloss_color * min_kept);
    }
    for (int kind = 0; kind < 2; ++kind)
      store({results[kind][0], results[kind][1], results[kind][2]}, model.colors[kind], t);
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(subtract_kernel);
HWY_EXPORT(linearize_kernel);
HWY_EXPORT(refit_colors_kernel);

LinearizedBrick::LinearizedBrick(std::size_t shots) {
  weights.fill(Matrix(shots, batch_size));
  targets.fill(Matrix(shots, batch_size));
}

void subtract_model(const BrickModel& model, std::span<float> encoded) {
  HWY_DYNAMIC_DISPATCH(subtract_kernel)(model, encoded);
}

void linearize(const BrickModel& model, std::span<const float> encoded, LinearizedBrick& problem) {
  HWY_DYNAMIC_DISPATCH(linearize_kernel)(model, encoded, problem);
}

void refit_colors(BrickModel& model, std::span<const float> encoded) {
  HWY_DYNAMIC_DISPATCH(refit_colors_kernel)(model, encoded);
}

}  // namespace trama
#endif
