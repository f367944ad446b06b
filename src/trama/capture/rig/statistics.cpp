#include "trama/capture/rig/statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace trama {

float mean_of(std::span<const float> values) {
  if (values.empty()) return 0;
  return static_cast<float>(std::accumulate(values.begin(), values.end(), 0.0) / values.size());
}

float quantile_of(std::vector<float> values, float share) {
  if (values.empty()) return 0;
  const auto place = values.begin() + std::lround(share * (values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

float median_of(std::vector<float> values) { return quantile_of(std::move(values), 0.5F); }

float cosine_between(std::span<const float> a, std::span<const float> b) {
  const float lengths = std::sqrt(dot(a, a)) * std::sqrt(dot(b, b));
  return lengths > 1e-20F ? dot(a, b) / lengths : 0;
}

void LinearSpan::add(std::vector<float> term) {
  const float before = dot(term, term);
  term = residual(residual(std::move(term)));  // the second sweep restores lost digits
  const float after = dot(term, term);
  if (after <= 1e-4F * before + 1e-8F) return;
  scale_values(term, 1 / std::sqrt(after));
  basis_.push_back(std::move(term));
}

std::vector<float> LinearSpan::residual(std::vector<float> values) const {
  for (const std::vector<float>& axis : basis_) add_scaled(values, axis, -dot(values, axis));
  return values;
}

float LinearSpan::explained(const Matrix& gram) const {
  float sum = 0;
  for (const std::vector<float>& axis : basis_) {
    for (std::size_t i = 0; i < axis.size(); ++i) sum += axis[i] * dot(gram.row(i), axis);
  }
  return sum;
}

}  // namespace trama
