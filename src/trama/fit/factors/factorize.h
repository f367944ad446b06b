#pragma once

#include "trama/capture/directions/pair_grid.h"
#include "trama/fit/factors/brick_walk.h"
#include "trama/fit/memory_needs.h"
#include "trama/material/factors/factors.h"

namespace trama {

/// What is factorised is the capture, less what something else predicts.
struct Prediction {
  /// Subtracts it from an sRGB-encoded brick. Empty if there is none.
  BrickWalk::Visitor subtract;
  /// How many separate bases to find, and which one a texel uses, given its place among all levels.
  int clusters = 1;
  std::function<int(int texel)> cluster_of;
};

struct Factorization {
  /// Its bases are orthonormal over the capture's shots.
  Factors factors;
  /// The squared error that is left, summed over the samples of the finest level.
  double error = 0;
};

/// Finds at most `components` in all, shared among the channels by their energy, in a few passes
/// over the bricks.
Factorization factorize(const SampleStore& store, const PairGrid& pairs,
                        const Prediction& prediction, int components, const Progress& progress);

/// The memory of a fit that factorises a SampleStore, quantises the result and decodes that.
MemoryNeeds factorization_needs(const CaptureInfo& capture, int components, int clusters);

}  // namespace trama
