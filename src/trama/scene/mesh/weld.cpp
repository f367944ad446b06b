// Welding with meshoptimizer. It compares bytes, so signed zeros and NaNs are dealt with here.
#include "trama/scene/mesh/weld.h"

#include <meshoptimizer.h>

#include <algorithm>
#include <cmath>

namespace trama {

std::vector<std::uint32_t> first_equal_rows(std::vector<float> rows, std::size_t width) {
  const std::size_t count = rows.size() / width;
  std::vector<std::uint32_t> first(count);
  if (count == 0) return first;
  // Adding zero turns -0 into +0, and changes no other number.
  for (float& value : rows) value += 0.0F;
  const std::size_t distinct = meshopt_generateVertexRemap(
      first.data(), nullptr, count, rows.data(), count, width * sizeof(float));

  // Each row has the number of its set of equal rows. The set's first row takes its place.
  constexpr std::uint32_t none = ~0U;
  std::vector<std::uint32_t> first_of_set(distinct, none);
  for (std::uint32_t i = 0; i < count; ++i) {
    std::uint32_t& earliest = first_of_set[first[i]];
    if (earliest == none || std::ranges::any_of(std::span(rows).subspan(i * width, width),
                                                [](float value) { return std::isnan(value); })) {
      earliest = i;
    }
    first[i] = earliest;
  }
  return first;
}

}  // namespace trama
