#pragma once

#include "trama/capture/rig/preview.h"
#include "trama/core/matrix.h"

namespace trama {

/// What photograph `index` should look like, from the rows of `contrasts` that `others` names. A
/// matte surface's shading is linear in the light's vector, so the prediction has the shading of
/// this photograph's own light. Only its pattern is meant, and not its scale.
std::vector<float> predict_contrast(const Previews& previews, const Matrix& contrasts,
                                    std::size_t index, std::span<const std::size_t> others);

/// Enough photographs to average out noise and shadows, and few enough to be quick.
inline constexpr std::size_t max_predictors = 24;

/// A row for each overview, with its motion undone, of at most `side` pixels each way.
struct OverviewRows {
  OverviewRows(const Previews& previews, int side);

  int width = 0;
  int height = 0;
  Matrix rows;
};

/// The products of each row with each.
Matrix gram_matrix(const Matrix& rows);

/// One number for each photograph.
template <typename Function>
std::vector<float> for_each_preview(const Previews& previews, const Function& function) {
  std::vector<float> values(previews.size());
  std::ranges::transform(previews, values.begin(), function);
  return values;
}

}  // namespace trama
