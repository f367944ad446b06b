#pragma once

#include "trama/core/matrix.h"
#include "trama/core/simd/batch.h"

// The SIMD loops of fitting lobes to a brick. Its 64 texels are the lanes.
namespace trama {

/// What a brick's mixtures give. Here and below, pairs are the diffuse one and the glossy one.
struct BrickModel {
  std::array<RgbBatch, 2> colors{};
  /// The weighted sums of the lobes, with a row for each shot.
  std::array<MatrixView, 2> sums;
};

/// Subtracts the sRGB-encoded model from a brick, for as many shots as the model has.
void subtract_model(const BrickModel& model, std::span<float> encoded);

/// One Gauss-Newton step on the sRGB-encoded error is a weighted least-squares problem in linear
/// light. These are its weights and weighted targets, with a row for each shot.
struct LinearizedBrick {
  explicit LinearizedBrick(std::size_t shots);

  /// For products of two diffuse lobes, of one of each kind, and of two glossy ones.
  std::array<Matrix, 3> weights;
  std::array<Matrix, 2> targets;
  /// The present squared error of each texel.
  FloatBatch errors{};
};

/// The problem whose unknowns are the lobes' weights.
void linearize(const BrickModel& model, std::span<const float> encoded, LinearizedBrick& problem);

/// One such step for the colours. It pulls each towards the texel's overall colour a little, so
/// that a kind of lobe that barely shows gets no wild one.
void refit_colors(BrickModel& model, std::span<const float> encoded);

}  // namespace trama
