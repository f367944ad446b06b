#include <gtest/gtest.h>

#include "support/errors.h"
#include "support/paths.h"
#include "support/program.h"
#include "support/relief_measures.h"
#include "trama/capture/function_capture.h"
#include "trama/capture/open_capture.h"
#include "trama/core/parallel.h"
#include "trama/fit/measures/compare.h"
#include "trama/fit/relief/fit_relief.h"
#include "trama/material/container/material_file.h"
#include "trama/material/material_capture.h"
#include "trama/material/relief/height_fields.h"
#include "trama/synth/virtual_capture.h"

namespace trama {
namespace {

std::shared_ptr<const VirtualCapture> virtual_capture(VirtualSample sample, int resolution,
                                                      int lights, int views) {
  return make_virtual_capture({.sample = sample,
                               .resolution = resolution,
                               .lights = some_bonn_directions(lights),
                               .views = some_bonn_directions(views)});
}

FunctionCapture constant_capture(float value, int width, int height, std::vector<Direction> lights,
                                 int views = 1) {
  return {full_grid_info("flat", width, height, std::move(lights), some_bonn_directions(views)),
          [value](int, int, Vec3, Vec3) { return grey(value); }};
}

class ReliefFitOf : public testing::TestWithParam<std::tuple<VirtualSample, int>> {};
INSTANTIATE_TEST_SUITE_P(Virtual, ReliefFitOf,
                         testing::Combine(testing::Values(VirtualSample::knit,
                                                          VirtualSample::corduroy,
                                                          VirtualSample::leather),
                                          testing::Values(1, 7)));

TEST_P(ReliefFitOf, RecoversTheTrueHeightsAndNormalsFromOneViewOrMany) {
  const auto capture = virtual_capture(std::get<0>(GetParam()), 80, 40, std::get<1>(GetParam()));
  const GroundTruth truth = capture->ground_truth();
  const auto material = fit_relief(*capture);
  const ReliefGeometry& found = material->data().geometry;
  EXPECT_TRUE(found.periodic);
  EXPECT_GT(test::correlation(found.heights, truth.heights), 0.95);
  // The correlation is blind to scale. This is the depth found, over the true one.
  EXPECT_NEAR(test::covariance(found.heights, truth.heights) /
                  test::covariance(truth.heights, truth.heights),
              1, 0.15);
  EXPECT_LT(test::mean_angle(found.normals, truth.normals), 2.5);
}

TEST(ReliefFit, RecoversTheWardParametersOfTwoPaints) {
  const auto paint = [](int x, int, Vec3 light, Vec3 view) {
    const float alpha = x < 8 ? 0.15F : 0.3F;
    const float cosine = normalize(light + view).z;
    const float ward = std::exp((1 - 1 / square(cosine)) / square(alpha)) /
                       (4 * square(alpha) * std::sqrt(light.z * view.z));
    return (x < 8 ? Rgb{0.4F, 0.1F, 0.05F} + grey(0.05F * ward)
                  : Rgb{0.1F, 0.2F, 0.5F} + grey(0.02F * ward)) *
           light.z;
  };
  const auto material = fit_relief(FunctionCapture(
      full_grid_info("paints", 16, 4, bonn_directions(), some_bonn_directions(9)), paint));
  const ReliefReflectance& maps = material->data().reflectance;
  EXPECT_NEAR(maps.roughness.at(3, 1), 0.15, 0.015);
  EXPECT_NEAR(maps.roughness.at(12, 1), 0.3, 0.03);
  EXPECT_NEAR(maps.specular.at(3, 1), 0.05, 0.005);
  EXPECT_NEAR(maps.specular.at(12, 1), 0.02, 0.003);
  EXPECT_NEAR(maps.diffuse.at(3, 1, 0), 0.4, 0.02);
  EXPECT_NEAR(maps.diffuse.at(12, 1, 2), 0.5, 0.02);
}

TEST(ReliefFit, FindsThePlaneOfASampleThatLiesAboveTheOneOfRegistration) {
  constexpr float lift = 2;
  const auto lifted = [](int x, int y, Vec3 light, Vec3 view) {
    const float u = 2 * pi * (x + lift * view.x / view.z) / 32;
    const float v = 2 * pi * (y - lift * view.y / view.z) / 32;
    return grey(light.z * (0.4F + 0.15F * std::sin(3 * u) + 0.15F * std::sin(4 * v + 2 * u)));
  };
  const FunctionCapture capture(
      full_grid_info("print", 32, 32, some_bonn_directions(12), some_bonn_directions(25)), lifted);
  const auto material = fit_relief(capture);
  EXPECT_NEAR(32 * test::mean_value(material->data().geometry.heights), lift, 0.25);
  EXPECT_GT(compare(capture, *material).psnr_db, 30);
}

TEST(ReliefFit, GivesTheSameBytesOnAnyNumberOfThreadsAndAfterLoading) {
  const auto capture = virtual_capture(VirtualSample::leather, 24, 20, 7);
  Bytes serial;
  with_threads(1,
               [&] { serial = encode_material(*fit(*capture, {.model = MaterialModel::relief})); });
  EXPECT_EQ(encode_material(*fit_relief(*capture)), serial);
  const MeasuredMaterialPtr loaded = decode_material(serial, "leather.trama");
  EXPECT_EQ(encode_material(*loaded), serial);
  EXPECT_GT(compare(*capture, *loaded).psnr_db, 30);
}

TEST(ReliefFit, MeetsABudgetAndUsesMostOfIt) {
  const auto capture = virtual_capture(VirtualSample::corduroy, 40, 20, 1);
  for (const std::uint64_t budget : {4'500, 8'000}) {
    const std::size_t size = encode_material(*fit_relief(*capture, {.size_bytes = budget})).size();
    EXPECT_LE(size, budget);
    EXPECT_GT(size, 0.85 * budget);
  }
}

TEST(ReliefFit, RefusesWhatIsImpossibleBeforeReadingAPhotograph) {
  const auto refusal = [](std::vector<Direction> lights, FitOptions options) {
    options.model = MaterialModel::relief;
    const FunctionCapture unread(
        full_grid_info("a.zip", 64, 64, std::move(lights), {{0, 0}}),
        [](int, int, Vec3, Vec3) -> Rgb { throw std::logic_error("read"); });
    return test::error_of<RequestError>([&] { fit(unread, options); });
  };
  EXPECT_CONTAINS(refusal({{0, 0}, {30, 0}}, {}), "at least 3");
  EXPECT_CONTAINS(refusal({{0, 0}, {30, 40}, {60, 40}, {45, 220}}, {}), "one plane");
  EXPECT_CONTAINS(refusal(bonn_directions(), {.size_bytes = 3'000}), "Use --size");
  EXPECT_CONTAINS(refusal(bonn_directions(), {.memory_bytes = 1'000'000}), "Use --memory");
}

TEST(ReliefFit, BlackConstantAndSaturatedCapturesOfAnyShapeStayFinite) {
  for (const auto& [value, width, height, views] :
       {std::tuple{0.0F, 5, 3, 7}, {0.3F, 1, 1, 1}, {1.0F, 1, 9, 7}, {6e4F, 4, 4, 1}}) {
    const auto material = fit_relief(
        constant_capture(value, width, height, some_bonn_directions(views == 1 ? 3 : 20), views));
    const Image image = slice(*material, {40, 10}, {50, 200});
    for (const float shown : image.values()) {
      EXPECT_TRUE(std::isfinite(shown));
      EXPECT_NEAR(shown, value, 0.6F * value);
    }
  }
}

TEST(ReliefFit, NormalsOfTheRealGlossyBallAreWithinTheirBound) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto capture = open_capture(test::shared_path("data/diligent-ball/lights.lp"),
                                    {.encoding = linear_encoding});
  const auto material = fit_relief(*capture);
  const Image truth =
      test::read_npy_normals(test::shared_path("data/diligent-ball/true-normals.npy"), 146, 146);
  EXPECT_LT(test::mean_angle(material->data().geometry.normals, truth), 2.2);
  // On a sphere of 71 texels, 50 from the middle is 20.6 lower.
  const Image& heights = material->data().geometry.heights;
  EXPECT_NEAR(146 * (heights.at(73, 73) - heights.at(23, 73)), 20.6, 4);
  EXPECT_EQ(slice(*material, {20, 0}, {0, 0}).rgb(1, 1), Rgb{});
}

TEST(ReliefFit, RibsOfRealCorduroyStandOutAndShadeAndHideEachOther) {
  SKIP_WITHOUT_SHARED_DATA();
  const test::ScratchFolder folder;
  const test::Outcome expanded =
      test::run_shell(test::shell_word(test::shared_path("tools/expand-capture")) + " --crop 48 " +
                      test::shell_word(test::shared_path("data/bonn-factors/corduroy")) + " " +
                      test::shell_word(folder / "corduroy.zip"));
  ASSERT_EQ(expanded.status, 0) << expanded.err;
  ReliefData data = fit_relief(*open_capture(folder / "corduroy.zip"))->data();

  // In the photographs, column 29 is a furrow and column 36 a crest.
  float rise = 0;
  for (int y = 0; y < 48; ++y)
    rise += data.geometry.heights.at(36, y) - data.geometry.heights.at(29, y);
  EXPECT_GT(rise, 3);

  // Paints the furrows white, on a black relief with flat normals: only the heights can darken
  // them.
  data.geometry.normals = normals_of_heights(Image(48, 48, 1), true);
  data.reflectance = {{48, 48}, {48, 48}, {48, 48}, {48, 48, 1, 0.5F}};
  for (int y = 0; y < 48; ++y) {
    for (const int x : {7, 8, 28, 29}) data.reflectance.diffuse.set_rgb(x, y, grey(1));
  }
  const ReliefMaterial painted({}, data);
  const auto shown = [&](Direction light, Direction view) {
    return test::mean_value(slice(painted, light, view));
  };
  EXPECT_LT(shown({70, 0}, {0, 0}), 0.3 * shown({70, 90}, {0, 0}));
  EXPECT_LT(shown({0, 0}, {70, 0}), 0.3 * shown({0, 0}, {0, 0}));
}

}  // namespace
}  // namespace trama
