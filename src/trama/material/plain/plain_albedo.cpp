// Tabulates the directional albedos of the GGX and Charlie lobes over roughness and view angle, by
// quasi-Monte Carlo integration. The two GGX tables are the "DFG" terms of the split-sum
// approximation (Karis 2013).

#include "trama/material/plain/plain_albedo.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/material/plain/plain_albedo.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/plain/plain_lobes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

/// For each cell. It trades the tables' accuracy against the delay at their first use.
constexpr int sample_count = 256;
/// The first column and row would otherwise divide by zero.
constexpr float min_cosine = 1e-3F;
constexpr float min_alpha = 1e-4F;

void integrate_albedos(PlainAlbedos& albedos) {
  constexpr int size = PlainAlbedos::size;
  // A Fibonacci lattice.
  std::array<float, sample_count> first{};
  std::array<float, sample_count> second{};
  for (int i = 0; i < sample_count; ++i) {
    first[i] = (i + 0.5F) / sample_count;
    second[i] = std::fmod(i * std::numbers::phi, 1.0);
  }
  for (int cell = 0; cell < size * size; ++cell) {
    const int row = cell / size;
    const float roughness = row / (size - 1.0F);
    const float cosine = std::max(trama::square(cell % size / (size - 1.0F)), min_cosine);
    const Float3 view = broadcast({std::sqrt(1 - cosine * cosine), 0, cosine});
    const float alpha = std::max(roughness * roughness, min_alpha);
    const GgxLobe lobe{alpha, alpha};
    GlossAlbedo gloss{};
    Float sheen;
    for (std::size_t i = 0; i < sample_count; i += lane_count) {
      const Float root = load(&first[i]);
      gloss.add(lobe, view, root, load(&second[i]), 1.0F / sample_count);
      // The sheen is strongest for low lights, so they get more samples.
      const Float3 light = cosine_weighted(1.0F - square(root), load(&second[i]));
      sheen += 2.0F * root * charlie_sheen(roughness, normalize(light + view).z, light.z, view.z);
    }
    albedos.facing[cell] = sum_lanes(gloss.facing);
    albedos.grazing[cell] = sum_lanes(gloss.grazing);
    albedos.sheen[cell] = sum_lanes(sheen) / sample_count;
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(integrate_albedos);

const PlainAlbedos& plain_albedos() {
  static const PlainAlbedos albedos = [] {
    PlainAlbedos tables{};
    HWY_DYNAMIC_DISPATCH(integrate_albedos)(tables);
    return tables;
  }();
  return albedos;
}

}  // namespace trama
#endif
