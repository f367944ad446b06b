#include "trama/material/material.h"

namespace trama {

Vec3 cosine_direction(float u1, float u2) {
  const float radius = std::sqrt(u1);
  return {radius * std::cos(2 * pi * u2), radius * std::sin(2 * pi * u2), std::sqrt(1 - u1)};
}

void Material::sample(const ShadingPoints& points, const Vec3Batch& random, Vec3Batch& lights,
                      const ShadingOptions& /*options*/) const {
  for (std::size_t i = 0; i < points.count; ++i) {
    lights.set(i, cosine_direction(random.x[i], random.y[i]));
  }
}

void Material::pdf(const ShadingPoints& points, const Vec3Batch& lights, FloatBatch& pdfs,
                   const ShadingOptions& /*options*/) const {
  for (std::size_t i = 0; i < points.count; ++i) pdfs[i] = std::max(lights.z[i], 0.0F) / pi;
}

}  // namespace trama
