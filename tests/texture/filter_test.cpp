#include <limits>

#include "support/texture_points.h"
#include "trama/core/random.h"

namespace trama::test {
namespace {

constexpr std::array filters{Filter::nearest, Filter::bilinear, Filter::footprint,
                             Filter::trilinear, Filter::anisotropic};

/// Black and white squares of `square` texels, white at the top left.
std::shared_ptr<ImagePyramid> checkerboard(int width, int height, int square) {
  ByteImage image{width, height, false, Bytes(4 * width * height, 255)};
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      if ((x / square + y / square) % 2 == 1) std::fill_n(&image.rgba[4 * (y * width + x)], 3, 0);
    }
  }
  return std::make_shared<ImagePyramid>(std::move(image), true);
}

TEST(ImagePyramid, AveragesInLinearLight) {
  const auto pyramid = checkerboard(8, 4, 1);
  ASSERT_EQ(pyramid->levels().size(), 4);
  // Half of white is the sRGB code 187.5, and not 128.
  for (int level = 1; level < 4; ++level) EXPECT_NEAR(pyramid->bytes(level)[0], 187.5, 0.5);
}

TEST(ImagePyramid, OddSizesKeepTheMean) {
  Image image(13, 7, 1);
  Random random(1);
  double mean = 0;
  for (float& value : image.values()) mean += (value = random.uniform()) / (13 * 7);
  const ImagePyramid pyramid(image);
  EXPECT_NEAR(pyramid.image(pyramid.levels().size() - 1).at(0, 0), mean, 1e-6);
  EXPECT_NEAR(resize(resize(image, 5, 9), 1, 1).at(0, 0), mean, 1e-6);
}

TEST(ImagePyramid, EveryConstantByteSurvivesHalving) {
  for (int code = 0; code < 256; ++code) {
    const ImagePyramid pyramid(ByteImage{12, 4, false, Bytes(192, code)}, code % 2 == 0);
    EXPECT_EQ(pyramid.bytes(3)[0], code);
  }
}

TEST(Filter, TransparentTexelsLendNoColour) {
  const auto image =
      std::make_shared<ImagePyramid>(ByteImage{2, 1, true, {255, 0, 0, 255, 0, 255, 0, 0}}, true);
  for (const float step : {0.0F, 4.0F}) {
    RgbaBatch values;
    evaluate(make_texture(ImageTexture{image}), flat_points({0.5F, 0.5F}, {step, 0}), values);
    EXPECT_TRUE(is_near(values.rgb.get(0), {1, 0, 0}, 3e-3F));
    EXPECT_NEAR(values.alpha[0], 0.5F, 3e-3F);
  }
}

TEST(Filter, BytesDecodeByTheSrgbCurve) {
  ByteImage ramp{256, 1, false, Bytes(1024)};
  for (int i = 0; i < 1024; ++i) ramp.rgba[i] = i / 4;
  const Texture texture = make_texture(ImageTexture{std::make_shared<ImagePyramid>(ramp, true)});
  for (int code = 0; code < 256; ++code) {
    const float linear = linear_from_srgb(code / 255.0F);
    EXPECT_NEAR(number_at(texture, flat_points({(code + 0.5F) / 256, 0})), linear, 2e-4F * linear);
  }
}

TEST(Filter, WrapModesContinueARamp) {
  Image ramp(4, 1, 1);
  for (int x = 0; x < 4; ++x) ramp.at(x, 0) = x + 1;
  const auto at = [&](Wrap wrap, Filter filter, float u) {
    const ImageTexture texture{std::make_shared<ImagePyramid>(ramp), {}, wrap, wrap, filter};
    return number_at(make_texture(texture), flat_points({u, 0.5F}));
  };
  EXPECT_FLOAT_EQ(at(Wrap::repeat, Filter::nearest, -0.3F), 3);
  EXPECT_FLOAT_EQ(at(Wrap::mirror, Filter::nearest, -0.3F), 2);
  EXPECT_FLOAT_EQ(at(Wrap::clamp, Filter::nearest, -0.3F), 1);
  EXPECT_FLOAT_EQ(at(Wrap::border, Filter::nearest, -0.3F), 0);
  EXPECT_FLOAT_EQ(at(Wrap::border, Filter::bilinear, 0.3125F), 1.75F);
  EXPECT_FLOAT_EQ(at(Wrap::repeat, Filter::bilinear, 7), 2.5F);
  EXPECT_FLOAT_EQ(at(Wrap::mirror, Filter::bilinear, 7), 4);
}

TEST(Filter, BorderCoversItsShareOfAFootprint) {
  const ImageTexture texture{checkerboard(4, 4, 4), {}, Wrap::border, Wrap::border};
  RgbaBatch values;
  evaluate(make_texture(texture), flat_points({0.5F, 0.5F}, {4, 0}, {0, 2}), values);
  EXPECT_NEAR(values.alpha[0], 1.0F / 8, 1e-6F);
  EXPECT_NEAR(values.rgb.x[0], 1, 1e-5F);
}

/// The root mean square error against 24 x 24 samples a pixel of a board of 8 x 8 squares, over
/// footprints that are long and thin, as on a floor that recedes.
float error_on_a_floor(const Texture& texture) {
  constexpr int trials = 200;
  constexpr int side = 24;
  Random random(3);
  float squares = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const Vec2 uv{random.uniform(), random.uniform()};
    const Vec2 across{random.uniform(0.02F, 0.06F), 0};
    const Vec2 down{random.uniform(-0.02F, 0.02F), random.uniform(0.05F, 0.3F)};
    float white = 0;
    for (int row = 0; row < side; ++row) {
      for (int column = 0; column < side; ++column) {
        const Vec2 at =
            uv + across * ((column + 0.5F) / side - 0.5F) + down * ((row + 0.5F) / side - 0.5F);
        white += wrap(std::floor(at.x * 8) + std::floor(at.y * 8), 2) == 0;
      }
    }
    squares += square(number_at(texture, flat_points(uv, across, down)) - white / (side * side));
  }
  return std::sqrt(squares / trials);
}

TEST(Filter, FilteredCheckerboardApproachesTheSupersampledOne) {
  const auto board = checkerboard(256, 256, 32);
  const auto error = [&](Filter filter) {
    return error_on_a_floor(make_texture(ImageTexture{.image = board, .filter = filter}));
  };
  EXPECT_GT(error(Filter::nearest), 0.3F);
  EXPECT_LT(error(Filter::bilinear), error(Filter::nearest));
  EXPECT_LT(error(Filter::trilinear), 0.5F * error(Filter::bilinear));
  EXPECT_LT(error(Filter::anisotropic), 0.5F * error(Filter::trilinear));
  EXPECT_LT(error(Filter::footprint), 0.3F * error(Filter::trilinear));
  EXPECT_LT(error_on_a_floor(make_texture(PatternTexture{.mapping = {.transform = {{4, 4}}}})),
            0.04F);
}

TEST(Filter, DistantFiguresKeepTheirMean) {
  using enum PatternTexture::Figure;
  for (const auto figure : {checker, stripes, waves, dots}) {
    const Texture texture = make_texture(PatternTexture{figure});
    float mean = 0;
    for (int y = 0; y < 16; ++y) {
      for (int x = 0; x < 16; ++x) {
        mean += number_at(texture, flat_points({(x + 0.5F) / 16, (y + 0.5F) / 16})) / 256;
      }
    }
    EXPECT_NEAR(number_at(texture, flat_points({0.3F, 0.2F}, {90, 0}, {0, 90})), mean, 2e-3F);
  }
}

TEST(Filter, AllSimdTargetsAgree) {
  Random random(4);
  TexturePoints points = flat_points({});
  for (std::size_t i = 0; i < batch_size; ++i) {
    points.uv.u[i] = random.uniform(-3, 3);
    points.uv.v[i] = random.uniform(-3, 3);
    points.step_x.x[i] = random.uniform(0, 0.1F);
    points.step_y.y[i] = random.uniform(0, 0.5F);
  }
  for (const Filter filter : filters) {
    const Texture texture =
        make_texture(ImageTexture{checkerboard(37, 21, 3), {}, Wrap::mirror, Wrap::repeat, filter});
    expect_same_on_all_targets(texture, points, 2e-4F);
  }
}

TEST(Filter, HugeCoordinatesAndFootprintsStayInsideTheImage) {
  constexpr float huge = std::numeric_limits<float>::max();
  for (const Filter filter : filters) {
    for (const Wrap wrap : {Wrap::repeat, Wrap::mirror, Wrap::clamp, Wrap::border}) {
      const Texture texture =
          make_texture(ImageTexture{checkerboard(5, 3, 1), {}, wrap, wrap, filter});
      for (const SimdTarget target : SimdTarget::available()) {
        TexturePoints points = flat_points({huge, -1e12F}, {huge, 1}, {-1e20F, 1e20F});
        points.simd = target;
        EXPECT_NEAR(number_at(texture, points), 0.5F, 0.5001F) << target.name();
      }
    }
  }
}

}  // namespace
}  // namespace trama::test
