// Applies ColorSteps to a batch of colours, by the formula in color_step.h.

#include "trama/material/edits/color_step.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/material/edits/color_step_simd.cpp"
#include <hwy/foreach_target.h>

#include "trama/core/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// Keeps a long list of brightenings finite.
constexpr float max_value = 1e9F;

void step_colors(std::span<const ColorStep> steps, RgbBatch& colors, std::size_t count) {
  for (const ColorStep& step : steps) {
    for (std::size_t i = 0; i < count; i += lane_count) {
      const Float3 color = load(colors, i);
      const Float white = clamp(dot(color, broadcast(step.white_of)) - step.white_floor, 0.0F,
                                min(min(color.x, color.y), color.z));
      const Float3 own = color - Float3{white, white, white};
      const auto channel = [&](int c) HWY_ATTR {
        return clamp(dot(own, broadcast(step.rows[c])), 0.0F, max_value) + white;
      };
      store({channel(0), channel(1), channel(2)}, colors, i);
    }
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(step_colors);

void apply_color_steps(std::span<const ColorStep> steps, RgbBatch& colors, std::size_t count,
                       SimdTarget simd) {
  TRAMA_DISPATCH(step_colors, simd)(steps, colors, count);
}

}  // namespace trama
#endif
