// Visibility and soft shadows on a repeating height field, for distant cameras and lights. View
// rays are marched down to their first hit. Light rays are marched outwards to find the horizon,
// which is then compared with the light's elevation.

#include "trama/synth/parallel_rays.h"

#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/synth/parallel_rays.cpp"
#include <hwy/foreach_target.h>

#include "trama/core/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

using synth::ParallelRays;

/// The heights of row `y`, as one step sees them.
class ShiftedRow {
 public:
  ShiftedRow(const ParallelRays& rays, const ParallelRays::Step& step, int y)
      : upper_(rays.row(y + step.row) + step.column),
        lower_(rays.row(y + step.row + 1) + step.column),
        fraction_(step.fraction) {}

  HWY_INLINE Float at(int x) const {
    return mix(mix(load(upper_ + x), load(upper_ + x + 1), fraction_.x),
               mix(load(lower_ + x), load(lower_ + x + 1), fraction_.x), fraction_.y);
  }

 private:
  const float* upper_;
  const float* lower_;
  Vec2 fraction_;
};

/// The steps start at height `top` and sink by `drop` each. Going up them, the last one found
/// under the surface is the first that the ray meets.
void first_steps_below(const ParallelRays& rays, std::span<const ParallelRays::Step> steps,
                       float top, float drop, int y, float* firsts) {
  std::fill_n(firsts, rays.size() + lane_count, steps.size() - 1.0F);
  for (std::size_t k = steps.size(); k-- > 0;) {
    const ShiftedRow row(rays, steps[k], y);
    for (int x = 0; x < rays.size(); x += lane_count) {
      store(select(row.at(x) >= top - k * drop, static_cast<float>(k), load(firsts + x)),
            firsts + x);
    }
  }
}

/// The sine of the horizon's elevation.
void horizon_sines(const ParallelRays& rays, std::span<const ParallelRays::Step> steps, int y,
                   float* sines) {
  std::fill_n(sines, rays.size() + lane_count, -1.0F);
  const float* own = rays.row(y);
  for (const ParallelRays::Step& step : steps) {
    const ShiftedRow row(rays, step, y);
    const float nearness = 1 / trama::length(step.shift);
    for (int x = 0; x < rays.size(); x += lane_count) {
      store(max(load(sines + x), (row.at(x) - load(own + x)) * nearness), sines + x);
    }
  }
  for (int x = 0; x < rays.size(); x += lane_count) {
    const Float slope = load(sines + x);
    store(slope * inverse_sqrt(square(slope) + 1.0F), sines + x);
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(first_steps_below);
HWY_EXPORT(horizon_sines);

namespace synth {

ParallelRays::ParallelRays(const MicroSurface& surface)
    : size_(surface.size), stride_(2 * size_ + batch_size), rows_(stride_ * size_) {
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    rows_[i] = surface.heights[surface.index(i % stride_, i / stride_)] * size_;
    lowest_ = std::min(lowest_, rows_[i]);
    highest_ = std::max(highest_, rows_[i]);
  }
}

ParallelRays::Step ParallelRays::step(Vec2 shift) const {
  const Vec2 whole{std::floor(shift.x), std::floor(shift.y)};
  return {shift, wrap(static_cast<int>(whole.x), size_), wrap(static_cast<int>(whole.y), size_),
          shift - whole};
}

std::vector<std::int32_t> ParallelRays::visible_points(Vec3 view) const {
  const Vec2 drift = Vec2{view.x, -view.y} / view.z;
  // Steps are shorter than a point, so that no ray passes through a fibre.
  constexpr float max_step_points = 0.7F;
  const int count = 1 + static_cast<int>((highest_ - lowest_) * length(drift) / max_step_points);
  const float drop = (highest_ - lowest_) / count;
  std::vector<Step> steps;
  for (int k = 0; k <= count; ++k) steps.push_back(step(drift * (highest_ - k * drop)));

  std::vector<std::int32_t> points(static_cast<std::size_t>(size_) * size_);
  std::vector<float> firsts(size_ + batch_size);
  const auto nearest = [this](int whole, float fraction) {
    const int i = whole + (fraction >= 0.5F ? 1 : 0);
    return i >= size_ ? i - size_ : i;
  };
  for (int y = 0; y < size_; ++y) {
    HWY_DYNAMIC_DISPATCH(first_steps_below)(*this, steps, highest_, drop, y, firsts.data());
    for (int x = 0; x < size_; ++x) {
      const Step& hit = steps[static_cast<std::size_t>(firsts[x])];
      points[y * size_ + x] =
          nearest(y + hit.row, hit.fraction.y) * size_ + nearest(x + hit.column, hit.fraction.x);
    }
  }
  return points;
}

Bytes ParallelRays::lit_shares(Vec3 light, float penumbra) const {
  const float sideways = std::hypot(light.x, light.y);
  Bytes shares(static_cast<std::size_t>(size_) * size_ + sizeof(std::int32_t), 255);
  if (sideways < 1e-3F) return shares;
  // Bounds the reach for a light near the horizon.
  constexpr float min_sine = 0.1F;
  const float lowest_sine = std::max(light.z - penumbra, min_sine);
  const float reach = (highest_ - lowest_) * std::sqrt(1 - square(lowest_sine)) / lowest_sine;
  std::vector<Step> steps;
  // Distances are in points. The nearest neighbours are left to the normal. Steps lengthen, since
  // far ridges cast wide penumbras that hide the gaps.
  constexpr float first_distance = 1.5F;
  constexpr float base_step = 0.7F;
  constexpr float step_growth = 0.06F;
  for (float distance = first_distance; distance < reach;) {
    steps.push_back(step(Vec2{light.x, -light.y} * (distance / sideways)));
    distance += base_step + step_growth * distance;
  }
  std::vector<float> sines(size_ + batch_size);
  for (int y = 0; y < size_; ++y) {
    HWY_DYNAMIC_DISPATCH(horizon_sines)(*this, steps, y, sines.data());
    for (int x = 0; x < size_; ++x) {
      // The penumbra narrows towards the zenith, where the sine changes slowly.
      const float edge = penumbra * sideways;
      shares[y * size_ + x] =
          static_cast<std::uint8_t>(255 * smoothstep(-edge, edge, light.z - sines[x]));
    }
  }
  return shares;
}

}  // namespace synth
}  // namespace trama
#endif
