// The inner loop of fitting reflectance: sums, over all photographs, the normal equations of a
// texel's diffuse, ambient and specular colours. Each SIMD lane is a texel.

#include "trama/fit/relief/ward_sums.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/fit/relief/ward_sums.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/relief/relief_shading-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

/// A sample counts fully until the view is about 73 degrees off the texel's normal, and fades out
/// as the texel turns away. The minimum keeps the equations solvable for a texel that no view sees.
constexpr float facing_slope = 3.0F;
constexpr float facing_offset = 0.1F;
constexpr float min_weight = 1e-3F;

HWY_INLINE void add(Float value, float* to) { store(load(to) + value, to); }

void add_photos(const relief::Photos& photos, const relief::TexelSamples& samples,
                const Vec3Batch& normals, const FloatBatch& roughness, relief::WardSums& sums) {
  for (std::size_t p = 0; p < photos.all.size(); ++p) {
    const Shot shot = photos.all[p].shot;
    const Float3 light = broadcast(photos.lights[shot.light]);
    const Float3 view = broadcast(photos.views[shot.view]);
    const Float3 half = normalize(light + view);
    const Rgb gain = photos.all[p].gain;
    const float importance = photos.all[p].weight * trama::square(luminance(gain));
    const Float ambient = ambient_term(light);
    for (std::size_t i = 0; i < batch_size; i += lane_count) {
      const Float3 normal = load(normals, i);
      const Float cos_light = max(dot(normal, light), 0.0F);
      const Float cos_view = dot(normal, view);
      const Float lit = load(&samples.lit[shot.light][i]);
      const Float diffuse = lit * cos_light;
      const Float specular =
          lit * gloss_term(dot(normal, half), cos_light, cos_view, reciprocal(load(&roughness[i])));
      const Float weight = (load(&samples.seen[shot.view][i]) *
                                saturate(mul_add(cos_view, facing_slope, facing_offset)) +
                            min_weight) *
                           importance;
      const Float3 color =
          load(samples.colors[p], i) * broadcast({1 / gain.x, 1 / gain.y, 1 / gain.z});
      // Far tails would turn denormal when they are squared.
      constexpr float min_specular = 1e-6F;
      const Float terms[3] = {diffuse, ambient, select(specular > min_specular, specular, 0.0F)};
      for (int row = 0, k = 0; row < 3; ++row) {
        const Float weighted = weight * terms[row];
        for (int column = row; column < 3; ++column)
          add(weighted * terms[column], &sums.products[k++][i]);
        store(load(sums.targets[row], i) + color * weighted, sums.targets[row], i);
      }
      add(weight * square(dot(color, broadcast(luminance_weights))), &sums.squares[i]);
    }
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(add_photos);

namespace relief {

SmallSystem<3> WardSums::system(std::size_t i, Rgb weights) const {
  SmallSystem<3> equations;
  for (int row = 0, k = 0; row < 3; ++row) {
    for (int column = row; column < 3; ++column) equations.matrix[row][column] = products[k++][i];
    equations.right[row] = dot(targets[row].get(i), weights);
  }
  // Where nothing is shadowed, the ambient and diffuse terms look alike. This small penalty on the
  // ambient one gives the light to the diffuse one.
  constexpr double ambient_ridge = 1.005;
  equations.matrix[1][1] *= ambient_ridge;
  return equations;
}

WardSums sum_ward(const Photos& photos, const TexelSamples& samples, const Vec3Batch& normals,
                  const FloatBatch& roughness) {
  WardSums sums{};
  HWY_DYNAMIC_DISPATCH(add_photos)(photos, samples, normals, roughness, sums);
  return sums;
}

}  // namespace relief
}  // namespace trama
#endif
