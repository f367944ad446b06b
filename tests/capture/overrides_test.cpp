#include <gtest/gtest.h>

#include "capture/captures.h"
#include "support/errors.h"
#include "trama/capture/check_axes.h"
#include "trama/capture/reading/conventions.h"

namespace trama {
namespace {

using namespace test;

/// A format of linear RGB, 30 mm wide, whose values come from a function.
class FunctionSource final : public CaptureSource {
 public:
  FunctionSource(int width, int height, const std::vector<Direction>& lights, Direction view,
                 FunctionCapture::Function color)
      : color_(std::move(color)) {
    description_ = {.width = width, .height = height};
    description_.conventions.width_mm.value = 30;
    for (const Direction light : lights) description_.pairs.push_back({light, view});
  }

  void read(Indices records, Indices texels, std::span<float> rgb) const override {
    auto to = rgb.begin();
    for (const std::uint32_t record : records) {
      const auto [light, view] = description_.pairs[record];
      for (int c = 0; c < 3; ++c) {
        for (const int texel : texels) {
          *to++ = color_(texel % description_.width, texel / description_.width, unit_vector(light),
                         unit_vector(view))[c];
        }
      }
    }
  }

 private:
  FunctionCapture::Function color_;
};

std::shared_ptr<const Capture> open_source(const FunctionSource& source,
                                           const CaptureOptions& options) {
  return make_capture("function", std::make_unique<FunctionSource>(source), options, {});
}

/// 3 x 2 texels and 30 mm wide, with red counting them. The light is at theta 60, phi 30.
std::shared_ptr<const Capture> counted(const CaptureOptions& options) {
  const auto color = [](int x, int y, Vec3, Vec3) { return Rgb{3.0F * y + x, 0.5F, 0.25F}; };
  return open_source({3, 2, {{60, 30}}, {10, 100}, color}, options);
}

std::string reds(const Capture& capture) {
  const Image image = read_shot(capture, 0);
  std::string text;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) text += static_cast<char>('0' + image.at(x, y));
    text += ' ';
  }
  return text;
}

TEST(Overrides, EachOrientationTurnsTheImagesAsItsNameSays) {
  const std::array expected{"012 345 ", "210 543 ",  "345 012 ",  "30 41 52 ",
                            "543 210 ", "25 14 03 ", "03 14 25 ", "52 41 30 "};
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const auto capture = counted({.orientation = orientation_names[i].second});
    EXPECT_EQ(reds(*capture), expected[i]) << orientation_names[i].first;
    EXPECT_FLOAT_EQ(capture->info().width_mm, 10 * capture->info().width);
    EXPECT_EQ(capture->info().lights[0], (Direction{60, 30}));
  }
}

TEST(Overrides, AxesTurnTheDirectionsAndLeaveTheImages) {
  for (const auto& [axes, light_phi, view_phi] :
       {std::tuple{Axes{Side::right, Side::down}, 330, 260},
        {Axes{Side::up, Side::left}, 120, 190},
        {Axes{Side::up, Side::right}, 60, 350},
        {Axes{Side::down, Side::right}, 300, 10}}) {
    const auto capture = counted({.axes = axes});
    EXPECT_EQ(capture->info().lights[0].phi_deg, light_phi);
    EXPECT_EQ(capture->info().views[0].phi_deg, view_phi);
    EXPECT_EQ(reds(*capture), "012 345 ");
  }
}

TEST(Overrides, ACropFollowsTheTurnAndKeepsTheScale) {
  const auto capture =
      counted({.orientation = {.flip_x = true}, .width_mm = 6, .crop = Crop{1, 1, 2, 1}});
  EXPECT_EQ(reds(*capture), "43 ");
  EXPECT_FLOAT_EQ(capture->info().width_mm, 4);
  EXPECT_CONTAINS(error_of<RequestError>([] { counted({.crop = Crop{2, 0, 2, 2}}); }),
                  "does not fit");
}

TEST(Overrides, ValuesFollowEncodingChannelsScaleAndCosine) {
  const auto second_texel = [](const CaptureOptions& options) {
    return read_shot(*counted(options), 0).rgb(1, 0);
  };
  EXPECT_EQ(second_texel({.encoding = {Encoding::Curve::gamma, 2}}), (Rgb{1, 0.25F, 0.0625F}));
  EXPECT_EQ(second_texel({.channels = Channels::bgr}), (Rgb{0.25F, 0.5F, 1}));
  EXPECT_EQ(second_texel({.scale = 4}), (Rgb{4, 2, 1}));
  EXPECT_LT(length(second_texel({.cosine_included = false}) - Rgb{0.5F, 0.25F, 0.125F}), 1e-6);
  EXPECT_CONTAINS(finding(*counted({.scale = 4}), "scale"), "as you asked");
  EXPECT_CONTAINS(finding(*counted({}), "cosine"), "--input-cosine");
}

TEST(Overrides, BytesHoldACaptureOnlyWhileItsValuesAreUnchanged) {
  const ScratchFolder folder;
  write_flat_image(folder, "tl60 pl0 tv0 pv0.png", 128);
  EXPECT_TRUE(open_capture(folder.path(), {.orientation = {.transpose = true}})->is_srgb8());
  EXPECT_FALSE(open_capture(folder.path(), {.cosine_included = false})->is_srgb8());
  const auto linear = open_capture(folder.path(), {.encoding = linear_encoding});
  EXPECT_FALSE(linear->is_srgb8());
  Bytes codes(48);
  linear->read_srgb8(0, codes);
  EXPECT_EQ(codes[0], 188);
}

TEST(AxesCheck, TheShadingOfBumpsExposesAMirroredImage) {
  const auto bumps = [](int x, int y, Vec3 light, Vec3) {
    // The height is sin(x / 3) sin(up / 4), where up is -y.
    const float u = x / 3.0F;
    const float v = -y / 4.0F;
    return grey(std::max(0.0F, dot(light, normalize({-std::cos(u) * std::sin(v) / 3,
                                                     -std::sin(u) * std::cos(v) / 4, 1}))));
  };
  const FunctionSource source(40, 40, bonn_directions(), {}, bumps);
  const auto capture = open_source(source, {});
  const AxesCheck right = check_axes(*capture).value();
  EXPECT_TRUE(right.is_clear && right.best == Axes{});
  EXPECT_LT(right.share, 0.01F);
  const AxesCheck mirrored =
      check_axes(*open_source(source, {.orientation = {.flip_y = true}})).value();
  EXPECT_TRUE(mirrored.is_clear && mirrored.best == (Axes{Side::right, Side::down}));
  const FunctionCapture flat(capture->info(),
                             [](int, int, Vec3 light, Vec3) { return grey(light.z); });
  EXPECT_FALSE(check_axes(flat)->is_clear);
}

}  // namespace
}  // namespace trama
