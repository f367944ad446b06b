// Uses all of release 0.1's fit.h. Never edit it to suit a change: only add to it.
#include <trama/api/fit.h>

#include <array>
#include <fstream>
#include <random>

#include "sample.h"

namespace release {
namespace {

/// 9 lights and 3 views. `noise` is the most that is added to each value.
api::Capture sample_capture(int width = sample_width, int height = sample_height, float noise = 0) {
  std::vector<float> images;
  std::vector<api::Angles> lights;
  std::vector<api::Angles> views;
  std::minstd_rand random;
  for (int i = 3; i < 12; ++i) {
    const int ring = i / 4;
    const api::Angles light{30.0F * ring, ring == 0 ? 0 : 90.0F * (i % 4)};
    for (const api::Angles view : {api::Angles{0, 0}, {30, 0}, {30, 180}}) {
      lights.push_back(light);
      views.push_back(view);
      for (int at = 0; at < width * height; ++at) {
        const int row = at / width;
        const api::Vector color = texel(at % sample_width, row % sample_height, light, view);
        for (const float value : {color.x, color.y, color.z})
          images.push_back(value + noise * (random() % 100) / 100);
      }
    }
  }
  return api::Capture::from_images(images, width, height, lights, views, {.width_mm = 40});
}

api::Capture one_grey(std::uint8_t code, const api::OpenOptions& options = {}) {
  const std::array<api::Angles, 1> above{};
  return api::Capture::from_images(std::vector(2 * 2 * 3, code), 2, 2, above, above, options);
}

TEST(Capture, HoldsWhatWentIn) {
  const api::Capture capture = sample_capture();
  EXPECT_EQ(capture.width(), sample_width);
  EXPECT_EQ(capture.height(), sample_height);
  EXPECT_EQ(capture.width_mm(), 40);
  ASSERT_EQ(capture.lights().size(), 9U);
  ASSERT_EQ(capture.views().size(), 3U);
  EXPECT_EQ(capture.lights().back().theta, 60);
  EXPECT_EQ(capture.views().back().phi, 180);
  EXPECT_LT(
      difference(pixel(capture.slice({60, 90}, {30, 180}), 6, 1), texel(6, 1, {60, 90}, {30, 180})),
      1e-3);
}

TEST(Capture, BytesAreSrgbUnlessAnEncodingIsGiven) {
  EXPECT_NEAR(one_grey(128).slice({}, {}).values[0], 0.21586, 1e-4);
  EXPECT_NEAR(one_grey(128, {.encoding = "linear"}).slice({}, {}).values[0], 128 / 255.0, 1e-4);
  EXPECT_NEAR(one_grey(128, {"2.2"}).slice({}, {}).values[0], std::pow(128 / 255.0, 2.2), 1e-4);
}

TEST(Capture, OpensAFolderAndWarnsOfWhatItSkips) {
  const std::string folder = new_folder("photographs");
  for (const char* light : {"tl0 pl0", "tl30 pl0", "tl60 pl0"})
    api::save_picture(folder + light + " tv0 pv0.png", grey_picture(0.21586F));
  EXPECT_NEAR(api::Capture::open(folder).slice({30, 0}, {}).values[0], 0.21586, 1e-4);
  std::ofstream(folder + "tl60 pl0 tv0 pv0.png") << "no image";
  EXPECT_THROW(api::Capture::open(folder).slice({60, 0}, {}), trama::FormatError);

  std::string warnings;
  const api::Capture capture =
      api::Capture::open(folder, {.encoding = "linear", .skip_bad_images = true, .width_mm = 25},
                         trama::Progress({.on_warning = [&](auto text) { warnings += text; }}));
  EXPECT_NE(warnings.find("tl60"), std::string::npos) << warnings;
  EXPECT_EQ(capture.lights().size(), 2U);
  EXPECT_EQ(capture.width_mm(), 25);
  EXPECT_NEAR(capture.slice({30, 0}, {}).values[0], 128 / 255.0, 1e-4);
}

TEST(Fit, EachModelMatchesItsCapture) {
  const api::Capture capture = sample_capture();
  EXPECT_EQ(api::fit(capture).model(), "spmm");
  for (const std::string model : {"spmm", "pyramid", "relief"}) {
    const api::Material material = api::fit(capture, {.model = model});
    EXPECT_EQ(material.model(), model);
    EXPECT_LT(difference(pixel(material.slice({}, {}), 6, 1), texel(6, 1)), 0.06) << model;
    EXPECT_GT(api::psnr_db(capture, material), 30) << model;
  }
  EXPECT_THROW(api::fit(capture, {.model = "nonsense"}), trama::RequestError);
}

TEST(Fit, BudgetsAreMetOrRefused) {
  const api::Capture noisy = sample_capture(32, 32, 0.3F);
  const std::string path = new_folder("budget") + "a.trama";
  api::fit(noisy, {.model = "pyramid", .size_bytes = 9'000}).save(path);
  EXPECT_LE(std::filesystem::file_size(path), 9'000U);
  EXPECT_GT(std::filesystem::file_size(path), 6'000U);
  EXPECT_THROW(api::fit(noisy, {.memory_bytes = 1'000}), trama::RequestError);
}

TEST(Fit, FewerComponentsAreLessFaithful) {
  const api::Capture capture = sample_capture();
  const double best = api::psnr_db(capture, sample_material());
  EXPECT_LT(api::psnr_db(capture, sample_material(), 1), best - 6);
  EXPECT_LT(api::psnr_db(capture, api::fit(capture, {.model = "pyramid", .components = 3})),
            best - 6);
}

TEST(Fit, AnErrorOfAFifthEverywhereIsFourteenDecibels) {
  const api::Material material = api::fit(one_grey(102), {"pyramid", 0, 0, -1});
  EXPECT_NEAR(api::psnr_db(one_grey(153), material), -20 * std::log10(0.2), 0.1);
}

TEST(Fit, ReportsItsProgressAndCanBeCancelled) {
  double done = 0;
  api::fit(sample_capture(), {},
           trama::Progress({.on_progress = [&](auto, double fraction) { done = fraction; }}));
  EXPECT_GT(done, 0.5);
  const trama::Progress stop({.is_cancelled = [] { return true; }});
  EXPECT_THROW(api::fit(sample_capture(), {}, stop), trama::Cancelled);
  EXPECT_THROW(api::psnr_db(sample_capture(), sample_material(), -1, stop), trama::Cancelled);
}

}  // namespace
}  // namespace release
