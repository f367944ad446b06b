#pragma once

#include "trama/core/bytes.h"
#include "trama/fit/factors/factorize.h"
#include "trama/fit/fit.h"

namespace trama {

/// The size that a fit may have. Without --size it is 6 MB for up to 256 x 256 texels, and grows in
/// proportion to the texels beyond that.
std::uint64_t size_budget(const CaptureInfo& capture, const FitOptions& options);

/// The fewest bytes that hold the mean colour of each pair of directions, with room to spare.
std::uint64_t min_factor_bytes(const CaptureInfo& capture, const PairGrid& pairs);

/// The payload of a FACT chunk, in at most `budget_bytes`.
///
/// All transforms are orthonormal, so the least error for a size comes from one quantisation step
/// for every stored number, scaled by the weight that the number has in the image; and components
/// that are small beside that step are left out. That shares the bytes among bands, channels and
/// components, and leaves one number to search for. With `fill_budget` false, the step stops
/// shrinking where quantising adds a few percent to the factorisation's own error.
Bytes quantize_factors(const Factorization& factorization, std::uint64_t budget_bytes,
                       bool fill_budget, const Progress& progress);

}  // namespace trama
