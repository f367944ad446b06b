// Points with nearly the same directions share one blend of the photographs, to save work.
#include <gtest/gtest.h>

#include "measured/samples.h"
#include "trama/core/random.h"

namespace trama {
namespace {

/// The largest error in sRGB code, over SIMD targets and over a batch whose lights or views lie
/// within `spread_deg` of each other. The material's code is 0.8 where that direction is the pole,
/// and 0.2 on the ring at 25 degrees, so the true blend has a closed form.
float largest_blend_error(const Material& material, bool of_views, float spread_deg) {
  Random random(7);
  ShadingPoints points{.count = batch_size};
  points.dither.fill(grey(0.5F));
  Vec3Batch lights;
  FloatBatch expected;
  for (std::size_t i = 0; i < batch_size; ++i) {
    // Midway between two directions of the ring, in the stereographic projection.
    const float theta = 8 + random.uniform(0, spread_deg);
    const float to_ring =
        std::tan(radians(theta / 2)) / (std::tan(radians(12.5F)) * std::cos(radians(30)));
    expected[i] = mix(0.8F, 0.2F, to_ring);
    points.view.set(i, unit_vector({of_views ? theta : 0, 30}));
    lights.set(i, unit_vector({of_views ? 0 : theta, 30}));
  }
  float largest = 0;
  for (const SimdTarget simd : SimdTarget::available()) {
    RgbBatch values{};
    material.evaluate(points, {&lights, 1}, {&values, 1}, {.simd = simd});
    for (std::size_t i = 0; i < batch_size; ++i)
      largest = std::max(largest, std::abs(srgb_from_linear(values.y[i]) - expected[i]));
  }
  return largest;
}

TEST(Pyramid, ASharedBlendErrsByAtMostAFortiethOfTheStepBetweenPhotographs) {
  constexpr float step = 0.6F;
  constexpr float quantisation = 0.003F;
  const FunctionCapture capture(
      full_grid_info("pole", 2, 2, test::few_directions(), test::few_directions()),
      [](int, int, Vec3 light, Vec3 view) {
        return grey(linear_from_srgb(std::min(light.z, view.z) > 0.99F ? 0.8F : 0.2F));
      });
  const auto material = fit(capture, test::quick_fit("pyramid"));
  for (const bool of_views : {false, true}) {
    EXPECT_LT(largest_blend_error(*material, of_views, 0), quantisation);
    // Points stop sharing a blend at about one degree.
    for (const float spread_deg : {0.3F, 0.6F, 0.9F, 1.2F, 1.6F, 2.0F, 3.0F, 5.0F, 10.0F}) {
      EXPECT_LT(largest_blend_error(*material, of_views, spread_deg), step / 40 + quantisation)
          << of_views << " " << spread_deg;
    }
  }
}

}  // namespace
}  // namespace trama
