#pragma once

#include "trama/core/progress.h"
#include "trama/fit/fit.h"
#include "trama/fit/numerics/kmeans.h"
#include "trama/fit/spmm/lobe_space.h"
#include "trama/fit/spmm/sparse_solver.h"

namespace trama {

struct Dictionary {
  /// The diffuse ones come first.
  std::vector<Lobe> lobes;
  std::size_t diffuse_count = 0;
  /// For each cluster, the lobes that its texels have no use for.
  std::vector<std::bitset<max_sparse_atoms>> unused;
};

/// A few texels of each cluster get the full search. Their lobes are pooled, the most useful are
/// kept and refined on all of `targets`, and each cluster's dictionary is those that it then uses.
/// Sharing a small pool costs the lobes little, and leaves a residual that compresses better.
///
/// `targets` has a row for each sample texel, with its values times the space's weights.
/// `features` are the points that were grouped into `clusters`.
Dictionary learn_dictionary(const LobeSpace& space, const Matrix& targets, const Matrix& features,
                            const Clusters& clusters, const FitOptions& options,
                            const Progress& progress);

}  // namespace trama
