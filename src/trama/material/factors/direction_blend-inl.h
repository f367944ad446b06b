// DirectionGrid::blend for a vector of directions.
#if defined(TRAMA_MATERIAL_FACTORS_DIRECTION_BLEND_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_FACTORS_DIRECTION_BLEND_INL_H
#undef TRAMA_MATERIAL_FACTORS_DIRECTION_BLEND_INL_H
#else
#define TRAMA_MATERIAL_FACTORS_DIRECTION_BLEND_INL_H
#endif

#include <bit>

#include "trama/capture/direction_grid.h"
#include "trama/core/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

struct BlendLanes {
  /// Each direction's index, times the stride that was asked for.
  Int offset[3];
  Float3 weight;
  /// The blend of the measured directions' cosines.
  Float cosine;
};

/// Neighbouring points mostly share a triangle. So this looks one lane up in the grid, tries its
/// triangle on all lanes, and repeats for those left: far cheaper than gathering for each lane.
/// `hint` is tried first if it is set, and is left at the last triangle. Lanes outside `wanted`,
/// which must not be empty, get valid offsets and finite weights.
HWY_INLINE BlendLanes blend_directions(const DirectionGrid& grid, const Float3& direction,
                                       Mask wanted, std::int32_t stride,
                                       const DirectionTriangle*& hint) {
  const Float scale = reciprocal(1.0F + max(direction.z, 0.0F));
  const Float x = direction.x * scale;
  const Float y = direction.y * scale;
  BlendLanes blend{{ints(0), ints(0), ints(0)}, {1.0F, 0.0F, 0.0F}, 1.0F};
  Mask found = first_lanes(0);
  for (bool first = true; any(wanted); first = false) {
    if (!first || hint == nullptr) {
      float xs[lane_count];
      float ys[lane_count];
      store(x, xs);
      store(y, ys);
      const int lane = std::countr_zero(lane_bits(wanted));
      hint = &grid.find({xs[lane], ys[lane]});
      found = first_lanes(lane + 1);  // takes this triangle even if rounding put it just outside
    }
    const DirectionTriangle& triangle = *hint;
    const auto [p, q] = triangle.inverse;
    const Float a = mul_add(x, p.x, mul_add(y, p.y, p.z));
    const Float b = mul_add(x, q.x, mul_add(y, q.y, q.z));
    const Float c = 1.0F - a - b;
    const Mask inside = wanted & (found | (min(min(a, b), c * triangle.third_sign) >= -1e-5F));
    const Float3 weight{max(a, 0.0F), max(b, 0.0F), max(c, 0.0F)};
    const std::span<const float> cosines = grid.cosines();
    const auto [i, j, k] = triangle.index;
    blend.weight = select(inside, weight, blend.weight);
    blend.cosine = select(inside, dot(weight, {cosines[i], cosines[j], cosines[k]}), blend.cosine);
    blend.offset[0] = select(inside, ints(i * stride), blend.offset[0]);
    blend.offset[1] = select(inside, ints(j * stride), blend.offset[1]);
    blend.offset[2] = select(inside, ints(k * stride), blend.offset[2]);
    wanted = hn::AndNot(inside, wanted);
  }
  const Float share = reciprocal(blend.weight.x + blend.weight.y + blend.weight.z);
  blend.weight = blend.weight * share;
  blend.cosine *= share;
  return blend;
}

/// As DirectionGrid::light_fade.
HWY_INLINE Float light_fade(Float cos_light, const BlendLanes& blend) {
  return saturate(cos_light * reciprocal(max(blend.cosine, 1e-6F)));
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
