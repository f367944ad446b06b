#pragma once

#include <span>

#include "trama/material/material.h"
#include "trama/material/relief/relief_tables.h"

namespace trama {

/// The largest gain: about 16, and such that a gain of 1 is stored exactly.
inline constexpr float relief_gain_peak = square(1023 / 256.0F);

/// Material::evaluate for a relief. `gains` is as ReliefMaterial::gains() gives it, but need only
/// reach the coarsest level that the points ask for, and is empty if all gains are 1.
void shade_relief(const ReliefTables& tables, std::span<const std::uint32_t> gains,
                  const ShadingPoints& points, std::span<const Vec3Batch> lights,
                  std::span<RgbBatch> values, SimdTarget simd);

/// The Ward lobes that a batch of points sees.
struct ReliefLobes {
  Vec3Batch normal;
  FloatBatch roughness;
  /// The share of the samples that the lobe deserves, below 1.
  FloatBatch share;
};

ReliefLobes find_relief_lobes(const ReliefTables& tables, const ShadingPoints& points,
                              SimdTarget simd);

}  // namespace trama
