#include <gtest/gtest.h>

#include "support/errors.h"
#include "trama/capture/function_capture.h"
#include "trama/export/fidelity_report.h"
#include "trama/export/html.h"
#include "trama/fit/fit.h"
#include "trama/fit/measures/similarity.h"
#include "trama/synth/virtual_capture.h"

namespace trama {
namespace {

TEST(Ciede2000, MatchesTheTestDataOfSharmaWuAndDalal) {
  const std::vector<std::tuple<Vec3, Vec3, double>> pairs{
      {{50, 2.6772F, -79.7751F}, {50, 0, -82.7485F}, 2.0425},
      {{50, 2.8361F, -74.02F}, {50, 0, -82.7485F}, 3.4412},
      {{50, -1.3802F, -84.2814F}, {50, 0, -82.7485F}, 1.0},
      {{50, 0, 0}, {50, -1, 2}, 2.3669},
      {{50, 2.49F, -0.001F}, {50, -2.49F, 0.0009F}, 7.1792},
      {{50, 2.49F, -0.001F}, {50, -2.49F, 0.0011F}, 7.2195},
      {{50, 2.5F, 0}, {73, 25, -18}, 27.1492},
      {{50, 2.5F, 0}, {61, -5, 29}, 22.8977},
      {{50, 2.5F, 0}, {56, -27, -3}, 31.9030},
      {{60.2574F, -34.0099F, 36.2677F}, {60.4626F, -34.1751F, 39.4387F}, 1.2644},
      {{2.0776F, 0.0795F, -1.135F}, {0.9033F, -0.0636F, -0.5514F}, 0.9082}};
  for (const auto& [a, b, expected] : pairs) {
    EXPECT_NEAR(ciede2000(a, b), expected, 1e-4);
    EXPECT_NEAR(ciede2000(b, a), expected, 1e-4);
  }
}

/// Value i of the sRGB-encoded image is (i * i * factor mod 101 + i mod 72) / 200.
Image pattern(int factor) {
  Image image(24, 17);
  for (int i = 0; i < std::ssize(image.values()); ++i)
    image.values()[i] = linear_from_srgb((i * i * factor % 101 + i % 72) / 200.0F);
  return image;
}

TEST(Ssim, MatchesScikitImage) {
  // structural_similarity of version 0.19, with gaussian_weights and without use_sample_covariance.
  EXPECT_NEAR(ssim(pattern(3), pattern(7)), 0.021667, 1e-4);
  EXPECT_NEAR(ssim(pattern(3), pattern(3)), 1, 1e-6);
}

TEST(Ssim, OfTwoGreysIsTheLuminanceTermAtAnySize) {
  for (const int side : {1, 4, 20}) {
    EXPECT_NEAR(ssim(Image(side, side, 3, linear_from_srgb(0.2F)),
                     Image(side, side, 3, linear_from_srgb(0.4F))),
                (0.16 + 1e-4) / (0.2 + 1e-4), 1e-3);
  }
}

TEST(Html, DataUrlsMatchTheVectorsOfRfc4648) {
  EXPECT_EQ(data_url("a/b", bytes_of("foob")), "data:a/b;base64,Zm9vYg==");
  EXPECT_EQ(data_url("a/b", bytes_of("fooba")), "data:a/b;base64,Zm9vYmE=");
  EXPECT_EQ(data_url("a/b", bytes_of("foobar")), "data:a/b;base64,Zm9vYmFy");
}

TEST(Report, ShowsTheSpoiltPhotographAsTheWorstAndKeepsNamesAsText) {
  const CaptureInfo info =
      full_grid_info("<i>\"a\".zip", 12, 12, some_bonn_directions(9), {{0, 0}});
  const auto matte = [](int x, int, Vec3 light, Vec3) {
    return grey((0.2F + 0.03F * x) * light.z);
  };
  const MeasuredMaterialPtr material =
      fit(FunctionCapture(info, matte), {.model = MaterialModel::relief});
  const FunctionCapture spoilt(info, [&](int x, int y, Vec3 light, Vec3 view) {
    return matte(x, y, light, view) * (light == unit_vector(info.lights[4]) ? 0.3F : 1);
  });
  const Fidelity fidelity = measure_fidelity(spoilt, *material);
  EXPECT_EQ(fidelity.worst[0].shot, 4);
  EXPECT_GT(fidelity.worst[0].ciede2000, 10);
  EXPECT_LT(fidelity.typical[1].ciede2000, 1);
  EXPECT_GT(fidelity.typical[1].ssim, 0.99);

  const std::string page = fidelity_report(info, *material, {"<script><b>x.trama", 1234}, fidelity);
  EXPECT_CONTAINS(page, "<h1>&#60;script&#62;&#60;b&#62;x.trama</h1>");
  for (const char* foreign : {"<script", "<i>", "http:", "https:"})
    EXPECT_FALSE(test::contains(page, foreign)) << foreign;
  EXPECT_EQ(escape_html("</script><b>&'\"\n"), "&#60;/script&#62;&#60;b&#62;&#38;&#39;&#34; ");
}

}  // namespace
}  // namespace trama
