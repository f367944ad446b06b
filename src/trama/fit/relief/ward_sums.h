#pragma once

#include "trama/fit/relief/photos.h"
#include "trama/fit/relief/small_systems.h"

namespace trama::relief {

/// For a batch of texels, each with a given roughness: the normal equations of the three colours,
/// in the order diffuse, ambient, specular. Samples count by how well they are seen.
struct WardSums {
  /// The upper triangle, row by row.
  std::array<FloatBatch, 6> products;
  std::array<RgbBatch, 3> targets;
  /// Of the luminances.
  FloatBatch squares;

  /// For one texel, and the channel that `weights` mix.
  SmallSystem<3> system(std::size_t i, Rgb weights = luminance_weights) const;
};

WardSums sum_ward(const Photos& photos, const TexelSamples& samples, const Vec3Batch& normals,
                  const FloatBatch& roughness);

}  // namespace trama::relief
