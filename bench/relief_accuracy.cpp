// How close the relief fit comes to the truth, and how well its levels keep their brightness.
//
//     bench_relief_accuracy [RESOLUTION [BALL_FOLDER]]
#include <fmt/core.h>

#include "support/relief_measures.h"
#include "trama/capture/open_capture.h"
#include "trama/core/random.h"
#include "trama/fit/relief/fit_relief.h"
#include "trama/material/material_capture.h"
#include "trama/synth/virtual_capture.h"

namespace trama {
namespace {

/// For 40 random pairs of Bonn's directions, the most by which any level's mean differs from the
/// finest's. In rising order.
std::vector<double> brightness_changes(const MeasuredMaterial& material) {
  const std::vector<Direction> directions = bonn_directions();
  const Levels levels(material.info().width, material.info().height);
  Random random(1);
  std::vector<double> changes(40);
  for (double& change : changes) {
    const Direction light = directions[random.below(directions.size())];
    const Direction view = directions[random.below(directions.size())];
    const double finest = test::mean_value(slice(material, light, view));
    for (int level = 1; level < levels.count(); ++level) {
      change = std::max(
          change, std::abs(test::mean_value(slice(material, light, view, {}, level)) / finest - 1));
    }
  }
  std::ranges::sort(changes);
  return changes;
}

void measure_virtual(VirtualSample sample, int resolution, int views) {
  const auto capture = make_virtual_capture(
      {.sample = sample, .resolution = resolution, .views = some_bonn_directions(views)});
  const GroundTruth truth = capture->ground_truth();
  const auto material = fit_relief(*capture);
  const auto& [geometry, maps, coarseness] = material->data();
  const std::vector<double> changes = brightness_changes(*material);
  fmt::print(
      "| {} | {} | {:.3f} | {:.2f} | {:.1f} | {:.0f} % | {:.0f} % | {:.0f} % | {:.1f} % | {:.1f} % "
      "|\n",
      capture->info().path, views, test::correlation(geometry.heights, truth.heights),
      test::covariance(geometry.heights, truth.heights) /
          test::covariance(truth.heights, truth.heights),
      test::mean_angle(geometry.normals, truth.normals),
      100 * test::relative_error(maps.diffuse, truth.diffuse),
      100 * test::relative_error(maps.specular, truth.specular),
      100 * test::relative_error(maps.roughness, truth.roughness),
      100 * changes[changes.size() / 2], 100 * changes.back());
}

void measure_ball(const std::string& folder) {
  const auto material =
      fit_relief(*open_capture(folder + "/lights.lp", {.encoding = linear_encoding}));
  const Image& normals = material->data().geometry.normals;
  const Image truth =
      test::read_npy_normals(folder + "/true-normals.npy", normals.width(), normals.height());
  fmt::print("\nBall: mean angular error {:.2f} degrees\n", test::mean_angle(normals, truth));
}

}  // namespace
}  // namespace trama

int main(int count, char** words) try {
  using trama::VirtualSample;
  const int resolution = count > 1 ? std::stoi(words[1]) : 128;
  fmt::print(
      "| Sample | Views | Height correlation | Depth found / true | Normal error, degrees | "
      "Diffuse error | Specular error "
      "| Roughness error | Level brightness, median | worst "
      "|\n|---|---|---|---|---|---|---|---|---|---|\n");
  for (const VirtualSample sample :
       {VirtualSample::knit, VirtualSample::corduroy, VirtualSample::leather}) {
    for (const int views : {1, 25}) trama::measure_virtual(sample, resolution, views);
  }
  if (count > 2) trama::measure_ball(words[2]);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "bench_relief_accuracy: %s\n", error.what());
  return 1;
}
