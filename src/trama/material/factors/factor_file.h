#pragma once

#include "trama/material/factors/band.h"
#include "trama/material/measured_material.h"

namespace trama {

/// One channel as a file holds it.
struct StoredChannel {
  std::vector<std::uint16_t> ranks;
  /// The quantisation step of each component's basis, and [component][cluster][view][light].
  std::vector<float> basis_steps;
  Plane bases;
  /// Each component's coefficient in the one texel of the coarsest level.
  std::vector<float> coarsest;
  /// Finest first.
  std::vector<Band> bands;
};

FactorShape factor_shape(const MaterialInfo& info, int clusters);

/// The payload of a FACT chunk.
Bytes encode_factors(const FactorShape& shape, const std::array<Vec3, 3>& axes,
                     const std::array<StoredChannel, 3>& channels);
Factors decode_factors(ByteReader from, const FactorShape& shape);

}  // namespace trama
