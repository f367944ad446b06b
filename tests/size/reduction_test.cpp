#include <fmt/core.h>
#include <gtest/gtest.h>

#include <atomic>

#include "size/camera_set.h"
#include "trama/capture/function_capture.h"
#include "trama/capture/open_capture.h"
#include "trama/capture/reduced_capture.h"
#include "trama/core/file.h"
#include "trama/fit/fit.h"
#include "trama/image/pyramid.h"

namespace trama {
namespace {

void expect_near(const Image& actual, const Image& expected) {
  ASSERT_EQ(actual.width(), expected.width());
  ASSERT_EQ(actual.height(), expected.height());
  for (std::size_t i = 0; i < actual.values().size(); ++i)
    ASSERT_NEAR(actual.values()[i], expected.values()[i], 1e-5) << "value " << i;
}

TEST(MaxSide, BlackAndWhiteStripesAverageToHalfTheLight) {
  const test::ScratchFolder folder;
  Image stripes(64, 32);
  for (int y = 0; y < 32; ++y) {
    for (int x = 0; x < 64; x += 2) stripes.set_rgb(x, y, grey(1));
  }
  write_image(folder / "a.png", stripes);
  const auto capture =
      open_capture(folder.write("a.lp", "1\na.png 0 0 1\n"), {.width_mm = 80, .max_side = 16});
  expect_near(read_shot(*capture, 0), Image(16, 8, 3, 0.5F));
  EXPECT_EQ(capture->info().width_mm, 80);
}

TEST(MaxSide, AveragesAreasAfterTheTurnAndTheCrop) {
  const test::ScratchFolder folder;
  const std::string list = test::write_camera_set(folder, 150, 131);
  CaptureOptions options{.orientation = {true, true, false}, .crop = Crop{7, 3, 100, 140}};
  const Image whole = read_shot(*open_capture(list, options), 5);
  options.max_side = 37;
  expect_near(read_shot(*open_capture(list, options), 5), resize(whole, 26, 37));
  options.max_side = 140;
  expect_near(read_shot(*open_capture(list, options), 5), whole);
}

TEST(MaxSide, AnyBlockOfACaptureIsThatPartOfTheWhole) {
  const test::ScratchFolder folder;
  const auto images = open_capture(test::write_camera_set(folder, 50, 31));
  const FunctionCapture formula(images->info(), [](int x, int y, Vec3 light, Vec3) {
    return Rgb{1.0F * (x * y % 7), 1.0F * (x % 3), light.z} / 7;
  });
  for (const Capture* whole : {images.get(), static_cast<const Capture*>(&formula)}) {
    constexpr std::size_t first = 30;
    constexpr std::size_t count = 51;
    std::vector<float> block(count * 2 * 3);
    reduced(*whole, 21)->read({4, 2, first, count}, block);
    for (std::size_t plane = 0; plane < 6; ++plane) {
      const Image expected = resize(read_shot(*whole, 4 + plane / 3), 21, 13);
      for (std::size_t t = 0; t < count; ++t)
        ASSERT_NEAR(block[plane * count + t], expected.values()[3 * (first + t) + plane % 3], 1e-5);
    }
  }
}

/// Counts how often a photograph is decoded.
class CountedCapture final : public Capture {
 public:
  explicit CountedCapture(const Capture& inner) : inner_(inner) {}
  const CaptureInfo& info() const override { return inner_.info(); }
  Access access() const override { return Access::by_shot; }
  void read(const SampleBlock& block, std::span<float> rgb) const override {
    decoded_ += block.shot_count;
    inner_.read(block, rgb);
  }
  std::size_t decoded() const { return decoded_; }

 private:
  const Capture& inner_;
  mutable std::atomic<std::size_t> decoded_ = 0;
};

TEST(MaxSide, EveryModelDecodesEachPhotographOnce) {
  const test::ScratchFolder folder;
  const auto capture = open_capture(test::write_camera_set(folder, 60, 40));
  for (const ModelTraits& model : all_models()) {
    const CountedCapture counted(*capture);
    EXPECT_EQ(fit(*reduced(counted, 24), {.model = model.model})->info().height, 16);
    EXPECT_EQ(counted.decoded(), 12U) << model.name;
  }
}

TEST(LargeImages, BeyondTheLimitOnTexelsCanBeCroppedAndReduced) {
  // A run-length coded grey TGA: 8,320 x 8,192 pixels, whose lower half is white.
  constexpr int packets_per_row = 65;
  std::string file("\0\0\x0B\0\0\0\0\0\0\0\0\0\x80\x20\x00\x20\x08\x20", 18);
  for (int packet = 0; packet < packets_per_row * 8192; ++packet)
    file.append({'\xFF', packet < packets_per_row * 4096 ? '\0' : '\xFF'});
  const test::ScratchFolder folder;
  folder.write("a.tga", file);
  const std::string list = folder.write("a.lp", "1\na.tga 0 0 1\n");

  const Image edge = read_shot(*open_capture(list, {.crop = Crop{8000, 4095, 2, 2}}), 0);
  EXPECT_EQ(edge.rgb(1, 0), grey(0));
  EXPECT_EQ(edge.rgb(1, 1), grey(1));
  EXPECT_NEAR(read_shot(*open_capture(list, {.max_side = 3}), 0).at(1, 1), 0.5, 1e-3);
}

}  // namespace
}  // namespace trama
