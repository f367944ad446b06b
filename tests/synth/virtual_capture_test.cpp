#include "trama/synth/virtual_capture.h"

#include <gtest/gtest.h>

#include "support/errors.h"
#include "trama/core/parallel.h"
#include "trama/synth/parallel_rays.h"

namespace trama {
namespace {

std::shared_ptr<const VirtualCapture> small(VirtualSample sample, std::vector<Direction> lights,
                                            std::vector<Direction> views, int resolution = 64) {
  return make_virtual_capture({.sample = sample,
                               .resolution = resolution,
                               .lights = std::move(lights),
                               .views = std::move(views)});
}

/// A floor at -4 points, with a plateau at 4 from column 16 to 31 and row 16 to 31.
synth::MicroSurface plateau() {
  synth::MicroSurface surface(64, -4 / 64.0F, {});
  for (int y = 16; y < 32; ++y) {
    for (int x = 16; x < 32; ++x) surface.heights[surface.index(x, y)] = 4 / 64.0F;
  }
  return surface;
}

TEST(ParallelRays, APlateauCastsAShadowAsLongAsItsHeightTimesTheTangent) {
  const synth::ParallelRays rays(plateau());
  const Bytes from_right = rays.lit_shares(unit_vector({45, 0}), 0.01F);
  EXPECT_EQ(from_right[24 * 64 + 10], 0);
  EXPECT_EQ(from_right[24 * 64 + 6], 255);
  EXPECT_EQ(from_right[24 * 64 + 24], 255);
  EXPECT_EQ(from_right[24 * 64 + 35], 255);
  const Bytes from_top = rays.lit_shares(unit_vector({45, 90}), 0.01F);
  EXPECT_EQ(from_top[37 * 64 + 24], 0);
  EXPECT_EQ(from_top[10 * 64 + 24], 255);
}

TEST(ParallelRays, HighPointsShiftAwayFromTheViewerAndHideTheFloorBehind) {
  const std::vector<std::int32_t> seen =
      synth::ParallelRays(plateau()).visible_points(unit_vector({45, 0}));
  const int row = 24 * 64;
  EXPECT_EQ(seen[row + 20], row + 24);
  EXPECT_EQ(seen[row + 50], row + 46);
  EXPECT_EQ(seen[row + 1], row + 61);
  for (int x = 0; x < 64; ++x)
    EXPECT_FALSE(seen[row + x] > row + 8 && seen[row + x] < row + 15) << x;
}

class Samples : public testing::TestWithParam<VirtualSample> {};
INSTANTIATE_TEST_SUITE_P(Virtual, Samples,
                         testing::Values(VirtualSample::knit, VirtualSample::corduroy,
                                         VirtualSample::leather));

TEST_P(Samples, ChangeAcrossTheirEdgesNoMoreThanInside) {
  const Image photo = read_shot(*small(GetParam(), {{50, 30}}, {{55, 200}}), 0);
  for (const bool vertical : {true, false}) {
    std::vector<float> changes(64);
    for (int line = 0; line < 64; ++line) {
      const int next = (line + 1) % 64;
      for (int i = 0; i < 64; ++i) {
        changes[line] += length(vertical ? photo.rgb(line, i) - photo.rgb(next, i)
                                         : photo.rgb(i, line) - photo.rgb(i, next));
      }
    }
    EXPECT_LT(changes.back(), 1.1F * *std::max_element(changes.begin(), changes.end() - 1));
  }
}

TEST_P(Samples, ShowTheirTrueAlbedoAndNormalsUnderAHighLight) {
  const auto capture = small(GetParam(), {{40, 70}}, {{0, 0}});
  const GroundTruth truth = capture->ground_truth();
  const Image photo = read_shot(*capture, 0);
  double error = 0;
  double total = 0;
  double height = 0;
  for (int y = 0; y < 64; ++y) {
    for (int x = 0; x < 64; ++x) {
      const float matte = luminance(truth.diffuse.rgb(x, y)) *
                          std::max(dot(truth.normals.rgb(x, y), unit_vector({40, 70})), 0.0F);
      error += std::abs(luminance(photo.rgb(x, y)) - matte);
      total += matte;
      height += truth.heights.at(x, y);
    }
  }
  EXPECT_LT(error / total, 0.25);
  EXPECT_NEAR(height / (64 * 64), 0, 1e-6);
}

TEST(VirtualCapture, CorduroyIsDarkerLitAcrossItsWalesThanAlongThem) {
  const auto capture = small(VirtualSample::corduroy, {{75, 0}, {75, 90}}, {{0, 0}});
  const auto dark_share = [&](std::size_t shot) {
    const Image photo = read_shot(*capture, shot);
    return std::ranges::count_if(photo.values(), [](float value) { return value < 0.004F; });
  };
  EXPECT_GT(dark_share(0), 1.3 * dark_share(1));
}

TEST(VirtualCapture, AnyBlockOnAnyNumberOfThreadsHasTheSameValues) {
  const auto make = [] {
    return small(VirtualSample::leather, {{30, 0}, {60, 90}}, {{0, 0}, {45, 45}}, 21);
  };
  std::shared_ptr<const VirtualCapture> serial;
  with_threads(1, [&] { serial = make(); });
  std::vector<float> block(2 * 3 * 100);
  make()->read({1, 2, 37, 100}, block);
  for (std::size_t s = 0; s < 2; ++s) {
    const Image whole = read_shot(*serial, 1 + s);
    for (std::size_t i = 0; i < 300; ++i)
      ASSERT_EQ(block[300 * s + i], whole.values()[3 * (37 + i % 100) + i / 100]);
  }
}

TEST(VirtualCapture, TakesTheGivenDyeAndWidth) {
  const auto capture = make_virtual_capture(
      {VirtualSample::leather, 8, Rgb{0.02F, 0.05F, 0.5F}, 75, {{40, 0}}, {{0, 0}}});
  EXPECT_EQ(capture->info().width_mm, 75);
  const Rgb color = read_shot(*capture, 0).rgb(3, 3);
  EXPECT_GT(color.z, 5 * color.x);
}

TEST(VirtualCapture, RefusesImpossibleOptions) {
  EXPECT_CONTAINS(test::error_of<RequestError>([] { make_virtual_capture({.resolution = 0}); }),
                  "Choose from 4 to 2048");
  EXPECT_CONTAINS(test::error_of<RequestError>([] { make_virtual_capture({.views = {{90, 0}}}); }),
                  "views");
}

}  // namespace
}  // namespace trama
