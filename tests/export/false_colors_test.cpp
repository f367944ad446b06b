#include "trama/export/false_colors.h"

#include <gtest/gtest.h>

#include "trama/core/error.h"
#include "trama/export/difference.h"
#include "trama/fit/fit.h"
#include "trama/material/material_capture.h"
#include "trama/synth/virtual_capture.h"

namespace trama {
namespace {

std::shared_ptr<const VirtualCapture> corduroy() {
  const std::vector<Direction> directions = some_bonn_directions(13);
  return make_virtual_capture({.sample = VirtualSample::corduroy,
                               .resolution = 32,
                               .lights = directions,
                               .views = directions});
}

TEST(FalseColors, TheLobesAndTheResidualAddUpToTheMaterial) {
  const MeasuredMaterialPtr material = fit(*corduroy(), {.dictionary_lobes = 8, .clusters = 4});
  FalseColors colors;
  const auto view = [&](MaterialView which) { return colors.slice(material, which, {30, 0}, {}); };
  const Image whole = slice(*material, {30, 0}, {});
  const Image lobes = view(MaterialView::lobes);
  const Image residual = view(MaterialView::residual);
  float largest = 0;
  for (std::size_t i = 0; i < whole.values().size(); ++i) {
    const float added = (srgb_from_linear(residual.values()[i]) - 0.5F) / 2;
    largest = std::max(largest, std::abs(added));
    ASSERT_NEAR(srgb_from_linear(lobes.values()[i]) + added, srgb_from_linear(whole.values()[i]),
                1e-3);
  }
  EXPECT_GT(largest, 0.005);
}

TEST(FalseColors, NormalsLeanAsTheSampleDoesAndAPyramidHasNoClusters) {
  const auto capture = corduroy();
  const MeasuredMaterialPtr material = fit(*capture, {.model = MaterialModel::pyramid});
  FalseColors colors;
  const Image shown = colors.slice(material, MaterialView::normals, {70, 0}, {});
  const Image truth = capture->ground_truth().normals;
  Vec3 sums;
  for (int y = 0; y < 32; ++y) {
    for (int x = 0; x < 32; ++x) {
      const float lean = 2 * srgb_from_linear(shown.at(x, y)) - 1;
      sums += {lean * truth.at(x, y), square(lean), square(truth.at(x, y))};
    }
  }
  EXPECT_GT(sums.x / std::sqrt(sums.y * sums.z), 0.5);
  EXPECT_THROW(colors.slice(material, MaterialView::clusters, {}, {}), RequestError);
}

TEST(Difference, OfATenthEverywhereIsTwentyDecibels) {
  const Difference found =
      difference(Image(3, 2, 3, linear_from_srgb(0.5F)), Image(3, 2, 3, linear_from_srgb(0.6F)));
  EXPECT_NEAR(found.psnr_db, 20, 1e-3);
  EXPECT_NEAR(srgb_from_linear(found.image.at(2, 1)), 0.4, 1e-4);
  EXPECT_THROW(difference(Image(3, 2), Image(2, 3)), RequestError);
}

}  // namespace
}  // namespace trama
