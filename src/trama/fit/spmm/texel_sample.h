#pragma once

#include "trama/fit/numerics/kmeans.h"
#include "trama/fit/sample_store.h"
#include "trama/fit/spmm/lobe_space.h"

namespace trama {

/// Some thousands of texels under some of the shots, from which the clusters and the dictionary
/// are learnt. Lobes are smooth, so they need far fewer shots than the residual.
struct TexelSample {
  TexelSample(const SampleStore& store, int cluster_count, const Progress& progress);

  /// In rising order.
  std::vector<std::uint32_t> shots;
  /// The mean linear intensity of each of them.
  std::vector<float> shot_means;
  /// Its weights are the slope of the sRGB curve at those means.
  std::unique_ptr<LobeSpace> space;
  /// For each texel, its weighted linear intensities.
  Matrix targets;
  /// Rows that turn a texel's sRGB-encoded values, as [shot][channel], into a few features.
  Matrix feature_axes;
  Matrix features;
  Clusters clusters;
};

/// About the memory that a sample takes, with all that is learnt from it.
inline constexpr std::uint64_t texel_sample_bytes = 100'000'000;

/// The light or the view of each of some shots.
std::vector<Vec3> shot_lights(const CaptureInfo& capture, std::span<const std::uint32_t> shots);
std::vector<Vec3> shot_views(const CaptureInfo& capture, std::span<const std::uint32_t> shots);

}  // namespace trama
