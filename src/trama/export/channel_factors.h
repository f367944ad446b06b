#pragma once

#include <array>

#include "trama/capture/capture.h"
#include "trama/core/matrix.h"
#include "trama/core/progress.h"

namespace trama {

/// One colour channel of a capture, as the product of a row for the shot and a row for the texel.
struct DfmfChannel {
  /// The columns have unit length, and come in falling importance.
  Matrix by_shot;
  /// The columns are scaled by `singular_values`.
  Matrix by_texel;
  std::vector<float> singular_values;
};

/// A truncated SVD of each channel in linear light. It reads some of the shots once, and then all
/// of them twice. Dark shots weigh more, as they do to the eye. There are fewer than `components`
/// where the capture has fewer shots or texels. Throws LimitError if the factors would not fit in 8
/// GB.
std::array<DfmfChannel, 3> factorize_channels(const Capture& capture, std::size_t components,
                                              const Progress& progress = {});

}  // namespace trama
