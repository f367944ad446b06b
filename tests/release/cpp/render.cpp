// Uses all of release 0.1's render.h. Never edit it to suit a change: only add to it.
#include <trama/api/render.h>

#include "sample.h"

namespace release {
namespace {

/// The left panel is columns 16 to 23 and the right one 24 to 31, in rows 12 to 19. Unlit.
api::RenderOptions from_the_front() {
  return {.width = 48,
          .height = 32,
          .samples = 64,
          .camera = api::Vector{0, 0, 2},
          .target = api::Vector{0, 0, 0},
          .fov_deg = 90,
          .tone_mapped = false};
}

/// An even sky of 0.5, seen from `x` metres further right.
api::RenderOptions under_a_sky(float x = 0) {
  api::RenderOptions options = from_the_front();
  options.camera->x = options.target->x = x;
  options.environment = new_folder("sky") + "sky.exr";
  api::save_picture(options.environment, grey_picture(0.5F));
  return options;
}

std::vector<api::Vector> middle_row(const api::RenderOptions& options) {
  const api::Picture picture = api::render(scene_path("panels.toml"), options);
  EXPECT_EQ(std::pair(picture.width, picture.height), std::pair(48, 32));
  std::vector<api::Vector> row(48);
  for (int x = 0; x < 48; ++x) row[x] = pixel(picture, x, 16);
  return row;
}

TEST(Render, MattePanelsShowTheirAlbedoWhereTheCameraPutsThem) {
  const auto row = middle_row(under_a_sky(1));
  for (const int x : {9, 22}) EXPECT_NEAR(row[x].y, 0.1, 0.01);
  for (const int x : {6, 25}) EXPECT_NEAR(row[x].y, 0.5, 0.01);
}

TEST(Render, TakesTheColourwayAndTheExposureOfTheScene) {
  api::RenderOptions options = under_a_sky();
  options.colourway = "Pale";
  EXPECT_NEAR(middle_row(options)[20].y, 0.3, 0.03);
  options.tone_mapped = true;
  EXPECT_NEAR(middle_row(options)[20].y, 0.6, 0.06);
}

TEST(Render, ManySamplesSmoothAnEdge) {
  api::RenderOptions options = under_a_sky(-1 / 16.0F);
  options.samples = 256;
  EXPECT_NEAR(middle_row(options)[16].y, 0.3, 0.04);
  options.samples = 1;
  EXPECT_GT(std::abs(middle_row(options)[16].y - 0.3), 0.1);
}

TEST(Render, APointLightFallsOffWithTheCosineAndTheSquare) {
  api::RenderOptions options = from_the_front();
  options.point_lights = {{-7 / 16.0F, -1 / 16.0F, 1}};
  const auto row = middle_row(options);
  EXPECT_NEAR(row[28].y / row[20].y, std::pow(2, -1.5), 0.02);
}

TEST(Render, AMaterialCoversAllOrItsPartsInTilesOfTheGivenSize) {
  api::RenderOptions options = from_the_front();
  options.camera->z = 100;
  options.fov_deg = 360 / std::numbers::pi * std::atan(0.02);
  options.point_lights = {*options.camera};
  const auto bare = middle_row(options);
  options.materials = {api::Dress{sample_material(), "", 1}};
  const auto whole = middle_row(options);
  for (const int x : {20, 28}) EXPECT_NEAR(whole[x].z / bare[x].z, 0.3 / 0.2, 0.07);
  options.materials = {{.material = sample_material(), .parts = "right", .tile_size_m = 0.5F}};
  const auto part = middle_row(options);
  EXPECT_LT(difference(part[20], bare[20]), 0.005);
  // Red rises across a tile, of 8 pixels in the first picture and of 4 in the second.
  EXPECT_GT(std::abs(whole[29].x - whole[25].x), 0.1);
  EXPECT_NEAR(part[29].x, part[25].x, 0.02);
  EXPECT_GT(std::abs(part[27].x - part[25].x), 0.1);
}

TEST(Render, FailuresHaveTheirClasses) {
  EXPECT_THROW(api::render("absent.toml"), trama::FileError);
  EXPECT_THROW(api::render("sphere", {.width = 1'000'000, .height = 1'000'000}), trama::LimitError);
  EXPECT_THROW(api::render("sphere", {}, trama::Progress({.is_cancelled = [] { return true; }})),
               trama::Cancelled);
}

}  // namespace
}  // namespace release
