#pragma once

#include "trama/fit/spmm/lobe_space.h"

namespace trama {

struct WeightedLobe {
  Lobe lobe;
  float weight = 0;
};

/// The full search for one texel (Wu, Dorsey and Rushmeier 2011, after Zhao and Yu's stagewise
/// Lasso): it chooses the number of lobes, their models, parameters, frames and weights. `target`
/// is the texel's values times the space's weights.
std::vector<WeightedLobe> stagewise_lasso(const LobeSpace& space, std::span<const float> target,
                                          int max_lobes);

}  // namespace trama
