// Stochastic trilinear filtering: each shading point reads one texel of one level.
#if defined(TRAMA_MATERIAL_TEXEL_CHOICE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_TEXEL_CHOICE_INL_H
#undef TRAMA_MATERIAL_TEXEL_CHOICE_INL_H
#else
#define TRAMA_MATERIAL_TEXEL_CHOICE_INL_H
#endif

#include "trama/core/simd/lanes-inl.h"
#include "trama/material/levels.h"
#include "trama/material/material.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// The level that each of the points from `i` on reads.
HWY_INLINE Int choose_level(const Levels& levels, const ShadingPoints& points, std::size_t i) {
  const Float texels = max(load(&points.footprint[i]) * static_cast<float>(levels.width()), 1.0F);
  const Float level = min(log2(texels) + load(&points.dither.z[i]), levels.count() - 1.0F);
  return hn::Min(hn::Max(to_int(level), ints(0)), ints(levels.count() - 1));
}

/// A column or row of the finest level, for a coordinate in tiles. Always within the size.
HWY_INLINE Int wrap_to_texel(Float tiles, int size) {
  const Int texel = to_int(fract(tiles) * static_cast<float>(size));
  return hn::Min(hn::Max(texel, ints(0)), ints(size - 1));
}

/// The place, in a table of all levels, of the texel that covers (x, y) of the finest one.
HWY_INLINE Int texel_index(const Levels& levels, Int level, Int x, Int y) {
  const Int row_length = hn::Add(hn::Shr(ints(levels.width() - 1), level), ints(1));
  const Int within = hn::Add(hn::Mul(hn::Shr(y, level), row_length), hn::Shr(x, level));
  if constexpr (lane_count >= Levels::max_count) {
    const auto lookup = hn::IndicesFromVec(IntTag(), level);
    return hn::Add(within, hn::TableLookupLanes(load(levels.offsets().data()), lookup));
  } else {
    return hn::Add(within, hn::GatherIndex(IntTag(), levels.offsets().data(), level));
  }
}

/// The texel that each of the points from `i` on reads. Moving a point by up to half a texel of
/// its level, and taking the nearest, is bilinear filtering on average.
HWY_INLINE Int choose_texel(const Levels& levels, const ShadingPoints& points, std::size_t i) {
  const Int level = choose_level(levels, points, i);
  const Float side = to_float(hn::Shl(ints(1), level));
  const Float du = (load(&points.dither.x[i]) - 0.5F) * side * (1.0F / levels.width());
  const Float dv = (load(&points.dither.y[i]) - 0.5F) * side * (1.0F / levels.height());
  return texel_index(levels, level, wrap_to_texel(load(&points.u[i]) + du, levels.width()),
                     wrap_to_texel(load(&points.v[i]) + dv, levels.height()));
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
