#include <gtest/gtest.h>

#include "measured/samples.h"
#include "support/chi_square.h"
#include "support/errors.h"
#include "trama/core/parallel.h"
#include "trama/core/random.h"
#include "trama/fit/measures/compare.h"
#include "trama/fit/sample_store.h"
#include "trama/material/container/material_file.h"
#include "trama/material/spmm/lobe_edits.h"

namespace trama {
namespace {

using test::error_of;
using test::glossy_bumps;
using test::largest_srgb_difference;
using test::mean_color;
using test::quick_fit;

class Factorised : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Models, Factorised, testing::Values("spmm", "pyramid"),
                         [](const auto& model) { return model.param; });

TEST_P(Factorised, MatchesTheCaptureAtASizeThatIsNoPowerOfTwo) {
  const FunctionCapture capture = glossy_bumps(21, 13);
  const auto material = decode_material(encode_material(*fit(capture, quick_fit(GetParam()))), "a");
  EXPECT_GT(compare(capture, *material).psnr_db, 42);
  const CaptureInfo& info = capture.info();
  EXPECT_LT(largest_srgb_difference(slice(*material, info.lights[8], info.views[3]),
                                    read_shot(capture, 3 * 19 + 8)),
            0.04);
}

TEST_P(Factorised, MoreComponentsAreNeverWorse) {
  const FunctionCapture capture = glossy_bumps(16, 16);
  const auto material = fit(capture, quick_fit(GetParam()));
  double last = 0;
  for (const int components : {0, 5, 12, 40, 1000}) {
    const double psnr = compare(capture, *material, {.components = components}).psnr_db;
    EXPECT_GT(psnr, last) << components;
    last = psnr;
  }
}

TEST_P(Factorised, TheFileMeetsEveryBudgetAndUsesIt) {
  const FunctionCapture capture = glossy_bumps(32, 32);
  double last = 0;
  for (const std::uint64_t budget : {12'000, 18'000, 30'000}) {
    FitOptions options = quick_fit(GetParam());
    options.size_bytes = budget;
    const auto material = fit(capture, options);
    EXPECT_LE(encode_material(*material).size(), budget);
    EXPECT_GT(encode_material(*material).size(), 0.9 * budget);
    EXPECT_GT(compare(capture, *material).psnr_db, last);
    last = compare(capture, *material).psnr_db;
  }
}

TEST_P(Factorised, TooSmallABudgetIsRefusedBeforeReadingWithOneThatWorks) {
  FitOptions options = quick_fit(GetParam());
  options.size_bytes = 300;
  const FunctionCapture capture = glossy_bumps(12, 12);
  const FunctionCapture unreadable(capture.info(), {});
  const std::string message = error_of<RequestError>([&] { fit(unreadable, options); });
  ASSERT_TRUE(test::contains(message, "Use --size ")) << message;
  options.size_bytes =
      std::lround(1000 * std::stod(message.substr(message.find("Use --size ") + 11)));
  const auto material = fit(capture, options);
  EXPECT_LE(encode_material(*material).size(), options.size_bytes);
  EXPECT_GT(compare(capture, *material).psnr_db, 20);
}

TEST_P(Factorised, TheBytesDoNotDependOnTheThreads) {
  const FunctionCapture capture = glossy_bumps(70, 20);
  Bytes alone;
  with_threads(1, [&] { alone = encode_material(*fit(capture, quick_fit(GetParam()))); });
  EXPECT_TRUE(alone == encode_material(*fit(capture, quick_fit(GetParam()))));
}

TEST_P(Factorised, BlackConstantAndSaturatedCapturesComeBackAsTheyAre) {
  for (const Rgb color : {grey(0), Rgb{0.1F, 0.5F, 0.2F}, grey(1)}) {
    for (const int side : {1, 5}) {
      const auto material = fit(test::constant_capture(color, side), quick_fit(GetParam()));
      EXPECT_GT(compare(test::constant_capture(color, side), *material).psnr_db, 45)
          << color.y << " " << side;
      EXPECT_TRUE(is_finite(mean_color(slice(*material, {85, 7}, {89, 200}, {}, 1.5F))));
    }
  }
}

TEST_P(Factorised, IsContinuousInTheLightAndReachesZeroAtTheHorizon) {
  const auto material = fit(glossy_bumps(8, 8), quick_fit(GetParam()));
  const auto at = [&](Direction light, Direction view = {40, 70}) {
    return slice(*material, light, view);
  };
  EXPECT_LT(largest_srgb_difference(at({74.99F, 20}), at({75.01F, 20})), 0.004);
  EXPECT_LT(largest_srgb_difference(at({30, 20}, {74.99F, 0}), at({30, 20}, {75.01F, 0})), 0.004);
  EXPECT_LT(largest_srgb_difference(at({50, 359.99F}), at({50, 0.01F})), 0.004);
  EXPECT_LT(largest_srgb_difference(at({0.01F, 10}), at({0.01F, 190})), 0.004);
  EXPECT_NEAR(mean_color(at({85, 0})).z / mean_color(at({75, 0})).z,
              std::cos(radians(85)) / std::cos(radians(75)), 0.02);
  EXPECT_LT(mean_color(at({89.99F, 0})).z, 1e-3);
}

TEST_P(Factorised, DistantSurfaceKeepsItsBrightness) {
  const FunctionCapture capture = glossy_bumps(45, 32);
  const auto material = fit(capture, quick_fit(GetParam()));
  const CaptureInfo& info = capture.info();
  for (const Shot shot : {Shot{0, 0}, Shot{14, 3}, Shot{8, 11}}) {
    const auto at = [&](float lod) {
      return slice(*material, info.lights[shot.light], info.views[shot.view], {}, lod);
    };
    const float photographed =
        luminance(mean_color(read_shot(capture, shot.view * 19 + shot.light)));
    for (const float lod : {0.0F, 0.5F, 1.0F, 2.0F, 3.5F, 5.0F, 6.0F, 99.0F}) {
      EXPECT_NEAR(luminance(mean_color(at(lod))) / photographed, 1, 0.02) << lod;
    }
    for (const float lod : {1.0F, 2.0F, 5.0F})
      EXPECT_LT(largest_srgb_difference(at(lod - 0.001F), at(lod + 0.001F)), 0.003);
    EXPECT_GT(largest_srgb_difference(at(0), at(3)), 0.02);
  }
}

TEST_P(Factorised, EverySimdTargetAgreesWithTheScalarOne) {
  FitOptions options = quick_fit(GetParam());
  options.residual_clusters = GetParam() == "spmm" ? 2 : 1;
  const auto material = fit(glossy_bumps(12, 9), options);
  Random random(5);
  for (const float spread :
       {0.0F, 0.1F, 200.0F}) {  // degrees: one blend, a shared one, and each its own
    ShadingPoints points{.count = 53};
    std::array<Vec3Batch, 2> lights{};
    for (std::size_t i = 0; i < points.count; ++i) {
      const auto near = [&](float theta) {
        return unit_vector({std::fmod(theta + random.uniform(0, spread), 89.0F),
                            100 + random.uniform(0, 2 * spread)});
      };
      points.u[i] = random.uniform(-3, 3);
      points.v[i] = random.uniform(-3, 3);
      points.footprint[i] = random.uniform(0, 0.4F);
      points.dither.set(i, {random.uniform(), random.uniform(), random.uniform()});
      points.view.set(i, near(33));
      for (Vec3Batch& light : lights) light.set(i, random.below(5) == 0 ? Vec3{} : near(41));
    }
    std::array<RgbBatch, 2> expected{};
    material->evaluate(points, lights, expected, {.components = 70, .simd = SimdTarget::scalar()});
    for (const SimdTarget simd : SimdTarget::available()) {
      std::array<RgbBatch, 2> values{};
      material->evaluate(points, lights, values, {.components = 70, .simd = simd});
      for (std::size_t i = 0; i < 2 * points.count; ++i) {
        const Vec3 difference = srgb_from_linear(values[i % 2].get(i / 2)) -
                                srgb_from_linear(expected[i % 2].get(i / 2));
        ASSERT_LT(length(difference), spread == 0.1F ? 0.003 : 0.0005)
            << simd.name() << " " << spread;
        ASSERT_EQ(values[i % 2].z[i / 2] == 0, expected[i % 2].z[i / 2] == 0);
      }
    }
  }
}

TEST_P(Factorised, DirectionsThatFormNoGridStillFit) {
  CaptureInfo scattered{.path = "scattered", .width = 4, .height = 4};
  Random random(6);
  for (int shot = 0; shot < 400; ++shot) {
    scattered.lights.push_back({random.uniform(0, 70), random.uniform(0, 360)});
    scattered.views.push_back({random.uniform(0, 70), random.uniform(0, 360)});
    scattered.shots.push_back({shot, shot});
  }
  const FunctionCapture capture(scattered, [](int x, int, Vec3 light, Vec3 view) {
    return grey(0.1F * (1 + x) * light.z * (1 + 0.2F * view.x));
  });
  const auto material = fit(capture, quick_fit(GetParam()));
  EXPECT_LE(material->info().lights.size() * material->info().views.size(), 4096U);
  EXPECT_GT(compare(capture, *material).psnr_db, 38);
}

TEST(Mixture, ACaptureOfKnownLobesIsRecoveredByTheLobesAlone) {
  const Lobe gloss{LobeModel::ward, lobe_frame(unit_vector({10, 90}), 0), {0.2F, 0.2F}};
  const FunctionCapture capture(
      full_grid_info("known", 8, 8, bonn_directions(), test::few_directions()),
      [&](int x, int y, Vec3 light, Vec3 view) {
        const Rgb body = Rgb{0.4F, 0.1F, 0.05F} * (0.5F + x / 16.0F);
        return body * light.z + grey(y < 4 ? 0 : 0.05F * evaluate_lobe(gloss, light, view));
      });
  const auto material =
      std::static_pointer_cast<const SpmmMaterial>(fit(capture, quick_fit("spmm")));
  EXPECT_GT(compare(capture, *material, {.components = 0}).psnr_db, 40);
  const std::vector<LobeShare> shares = lobe_shares(*material);
  const auto found = std::ranges::find(shares, true, &LobeShare::glossy);
  ASSERT_NE(found, shares.end());
  EXPECT_GT(dot(found->lobe.frame.normal, gloss.frame.normal), std::cos(radians(1.5F)));
  EXPECT_NEAR(found->lobe.roughness.x, 0.2, 0.02);
  EXPECT_NEAR(found->texels, 0.5, 0.01);  // the matte texels do without it
}

TEST(Mixture, ManyResidualClustersBeatOneAtTheSameFewComponents) {
  const FunctionCapture capture = glossy_bumps(24, 24);
  FitOptions options{.components = 4, .clusters = 8};
  const double one = compare(capture, *fit(capture, options)).psnr_db;
  options.residual_clusters = 8;
  EXPECT_GT(
      compare(capture, *decode_material(encode_material(*fit(capture, options)), "a")).psnr_db,
      one + 0.5);
}

TEST(Mixture, RecordsTheLobesThatATightBudgetLeft) {
  FitOptions options = quick_fit("spmm");
  options.size_bytes = 4'100;  // 64 bytes a texel, but the dictionary takes most of them
  const auto material = fit(glossy_bumps(8, 8), options);
  const std::vector<Finding>& settings = material->info().settings;
  const auto lobes = std::ranges::find(settings, "most lobes a texel", &Finding::topic);
  ASSERT_NE(lobes, settings.end());
  EXPECT_LT(std::stoi(lobes->text), options.lobes_per_texel);
}

TEST(Mixture, SamplesFollowItsPdf) {
  const auto material = fit(glossy_bumps(8, 8), quick_fit("spmm"));
  EXPECT_TRUE(test::samples_follow_pdf(*material, unit_vector({35, 60})));
}

TEST(Mixture, OneViewLooksTheSameFromAnother) {
  const auto material = fit(glossy_bumps(8, 8, grey(0.4F), {{0, 0}}), quick_fit("spmm"));
  const float above = mean_color(slice(*material, {50, 30}, {0, 0})).y;
  EXPECT_NEAR(mean_color(slice(*material, {50, 30}, {60, 30})).y / above, 1, 0.2);
}

TEST(Mixture, TooFewLightsAreRefusedWithAModelThatWorks) {
  const FunctionCapture capture(
      full_grid_info("two", 4, 4, {{0, 0}, {45, 0}}, {{0, 0}}),
      [](int x, int, Vec3 light, Vec3) { return grey(0.1F * x * light.z); });
  EXPECT_CONTAINS(error_of<RequestError>([&] { fit(capture); }), "--model pyramid");
  EXPECT_GT(compare(capture, *fit(capture, quick_fit("pyramid"))).psnr_db, 45);
}

/// A capture that can only be read by whole photographs, as an archive is.
struct Photographs final : Capture {
  explicit Photographs(const Capture& from) : source(from) {}
  const CaptureInfo& info() const override { return source.info(); }
  Access access() const override { return Access::by_shot; }
  void read(const SampleBlock& block, std::span<float> rgb) const override {
    source.read(block, rgb);
  }
  const Capture& source;
};

TEST(SampleStore, GivesTheSameBricksFromMemoryFromDiskAndOnDemand) {
  const FunctionCapture capture = glossy_bumps(11, 10);
  const Photographs photographs(capture);
  const Image photograph = read_shot(capture, 200);
  for (const Capture* source : std::array<const Capture*, 2>{&capture, &photographs}) {
    for (const std::uint64_t memory : {0, 1'000'000'000}) {
      const SampleStore store(*source, memory, {});
      std::vector<float> brick(store.brick_size());
      store.read(3, brick);
      const auto blue_at = [&](int x, int y) { return brick[(3 * 200 + 2) * 64 + 8 * y + x]; };
      EXPECT_NEAR(blue_at(2, 0), srgb_from_linear(photograph.at(10, 8, 2)), 5e-4);
      EXPECT_NEAR(blue_at(7, 7), srgb_from_linear(photograph.at(10, 9, 2)), 5e-4);
    }
  }
}

TEST(Compare, AnErrorOfATenthEverywhereIsTwentyDecibels) {
  const auto material =
      fit(test::constant_capture(grey(linear_from_srgb(0.5F))), quick_fit("pyramid"));
  EXPECT_NEAR(compare(test::constant_capture(grey(linear_from_srgb(0.6F))), *material).psnr_db, 20,
              0.1);
  const std::string refusal =
      error_of<RequestError>([&] { compare(glossy_bumps(3, 3), *material); });
  EXPECT_CONTAINS(refusal, "3 x 3");
  EXPECT_CONTAINS(refusal, "--crop");
}

}  // namespace
}  // namespace trama
