#include "support/errors.h"
#include "support/texture_points.h"
#include "trama/core/random.h"
#include "trama/image/image_file.h"
#include "trama/texture/evaluate.h"

namespace trama::test {
namespace {

using Kind = NoiseTexture::Kind;

float solid_at(const Texture& texture, Vec3 position, float pixel_m = 0, float time_s = 0) {
  TexturePoints points = bare_points(position, {0, 0, 1});
  points.step_x.fill({pixel_m, 0, 0});
  points.time_s = time_s;
  return number_at(texture, points);
}

TexturePoints scattered_points(Random& random, float pixel_m = 0) {
  TexturePoints points = flat_points({}, {pixel_m, 0});
  for (std::size_t i = 0; i < batch_size; ++i) {
    points.position.set(
        i, {random.uniform(-30, 30), random.uniform(-30, 30), random.uniform(-30, 30)});
  }
  points.time_s = random.uniform(0, 30);
  return points;
}

float mean_of(const Texture& texture, float pixel_m) {
  Random random(5);
  double sum = 0;
  for (int batch = 0; batch < 400; ++batch) {
    FloatBatch values{};
    evaluate(texture, scattered_points(random, pixel_m), values);
    for (const float value : values) sum += value;
  }
  return sum / (400 * batch_size);
}

TEST(Noise, IsAHalfOnTheLatticeAndSmoothAcrossCells) {
  const Texture noise = make_texture(NoiseTexture{});
  EXPECT_EQ(solid_at(noise, {3, -7, 0}), 0.5F);
  const auto at = [&](float x) { return solid_at(noise, {x, 0.3F, -1.6F}); };
  EXPECT_GT(std::abs(at(0.01F) - at(0)), 1e-4F);
  EXPECT_NEAR(at(0.01F) - at(0), at(0) - at(-0.01F), 2e-5F);
  EXPECT_NEAR(mean_of(noise, 0), 0.5F, 0.005F);
}

TEST(Noise, ChangesWithItsSeedAndSmoothlyWithTime) {
  const Vec3 p{0.4F, 0.3F, 0.7F};
  const Texture still = make_texture(NoiseTexture{});
  const Texture moving = make_texture(NoiseTexture{.solid = {.speed = 1}});
  EXPECT_NE(solid_at(still, p), solid_at(make_texture(NoiseTexture{.solid = {.seed = 1}}), p));
  EXPECT_EQ(solid_at(still, p, 0, 0), solid_at(still, p, 0, 0.6F));
  EXPECT_GT(std::abs(solid_at(moving, p, 0, 0) - solid_at(moving, p, 0, 0.6F)), 0.01F);
  EXPECT_NEAR(solid_at(moving, p, 0, 0.999F), solid_at(moving, p, 0, 1.001F), 0.005F);
  EXPECT_FALSE(is_animated(marble_texture({})));
  EXPECT_TRUE(is_animated(cloud_texture({.speed = 1})));
}

TEST(Noise, AllSimdTargetsAgree) {
  Random random(6);
  const TexturePoints points = scattered_points(random, 0.01F);
  for (const float speed : {0.0F, 1.0F}) {
    const Texture texture = make_texture(NoiseTexture{Kind::turbulence, {.speed = speed}});
    expect_same_on_all_targets(texture, points, 1e-4F);
  }
}

TEST(Turbulence, IsCutOffAtThePixelsSizeAndKeepsItsMean) {
  const Texture six = make_texture(NoiseTexture{Kind::turbulence});
  const Texture two = make_texture(NoiseTexture{Kind::turbulence, {.octaves = 2}});
  // A pixel of an eighth of a cell leaves two octaves, so the rest add only a constant.
  const auto rest = [&](Vec3 p, float pixel) { return solid_at(six, p, pixel) - solid_at(two, p); };
  EXPECT_NEAR(rest({0.3F, 1.2F, 2}, 0.125F), rest({5.6F, 0.1F, 7.7F}, 0.125F), 1e-6F);
  EXPECT_GT(std::abs(rest({0.3F, 1.2F, 2}, 0) - rest({5.6F, 0.1F, 7.7F}, 0)), 1e-4F);
  EXPECT_NEAR(mean_of(six, 10), mean_of(six, 0), 0.005F);
}

TEST(Marble, WithoutDistortionIsASineWave) {
  const Texture veins = make_texture(NoiseTexture{Kind::marble, {{.size_m = 2}}, 0});
  for (const float x : {-3.3F, 0.0F, 0.4F, 1.0F, 2.9F}) {
    EXPECT_NEAR(solid_at(veins, {x, 1, 2}), (1 + std::sin(pi * x / 2)) / 2, 2e-6F);
  }
}

TEST(Clouds, CoverSetsTheirOpacity) {
  const auto opacity = [](float cover) {
    Texture clouds = cloud_texture({}, cover);
    clouds.channel = Texture::Channel::alpha;
    return mean_of(clouds, 0);
  };
  EXPECT_LT(opacity(0), 0.05F);
  EXPECT_NEAR(opacity(0.5F), 0.5F, 0.15F);
  EXPECT_GT(opacity(1), 0.85F);
}

TEST(Flame, BurnsInItsMiddleFlickersAndEndsWithinItsSquare) {
  Texture flame = make_texture(FlameTexture{});
  TexturePoints points = flat_points({0.5F, 0.7F});
  const float red = number_at(flame, points);
  EXPECT_GT(red, 1);
  points.time_s = 0.3F;
  EXPECT_NE(number_at(flame, points), red);
  flame.channel = Texture::Channel::alpha;
  for (const Vec2 uv : {Vec2{0, 0.6F}, Vec2{1, 0.6F}, Vec2{0.5F, 0}, Vec2{0.5F, 1.2F}}) {
    EXPECT_EQ(number_at(flame, flat_points(uv)), 0);
  }
}

TEST(ColorSpline, PassesThroughItsStopsWithoutOvershooting) {
  using enum ColorSpline::Interpolation;
  const auto at = [](ColorSpline::Interpolation kind, float x) {
    const ColorSpline spline{{{0, grey(0.1F)}, {0.1F, grey(0.9F)}, {1, grey(1)}}, kind};
    return number_at(make_texture(RampTexture{x, spline}), flat_points({}));
  };
  for (const auto kind : {smooth, linear, step}) {
    EXPECT_NEAR(at(kind, -5), 0.1F, 1e-6F);
    EXPECT_NEAR(at(kind, 0.1F), 0.9F, 1e-6F);
    EXPECT_NEAR(at(kind, 5), 1, 1e-6F);
    for (int i = 0; i < 50; ++i) EXPECT_LE(at(kind, i / 50.0F), at(kind, (i + 1) / 50.0F) + 1e-6F);
  }
  EXPECT_NEAR(at(linear, 0.05F), 0.5F, 1e-6F);
  EXPECT_NEAR(at(step, 0.09F), 0.1F, 1e-6F);
}

TEST(Texture, MixesMultipliesAndPicksChannels) {
  const Texture ramp = make_texture(PatternTexture{PatternTexture::Figure::gradient});
  const Texture mixed = make_texture(MixTexture{Rgb{1, 0, 0}, Rgb{0, 1, 0.5F}, ramp});
  Texture product = make_texture(ProductTexture{mixed, make_texture(VertexColorTexture{})});
  TexturePoints points = flat_points({0.25F, 0});
  TextureReader reader;
  reader.start(points);
  EXPECT_TRUE(is_near(reader.read(product).rgb.get(0), {0.75F, 0.25F, 0.125F}, 1e-6F));
  product.channel = Texture::Channel::blue;
  product.color = grey(4);
  EXPECT_TRUE(is_near(reader.read(product).rgb.get(0), grey(0.5F), 1e-6F));
  RgbaBatch painted{};
  painted.rgb.fill(grey(0.5F));
  points.vertex_color = &painted;
  EXPECT_FLOAT_EQ(number_at(product, points), 0.25F);
}

TEST(Texture, TreesTooDeepOrTooLargeAreRefused) {
  const auto grow = [](bool doubles) {
    Texture texture = make_texture(NoiseTexture{});
    for (int i = 0; i < (doubles ? 20 : 100); ++i) {
      texture = make_texture(ProductTexture{texture, doubles ? texture : Texture()});
    }
  };
  EXPECT_CONTAINS(error_of<LimitError>([&] { grow(false); }), "nests");
  EXPECT_CONTAINS(error_of<LimitError>([&] { grow(true); }), "4,096");
  EXPECT_CONTAINS(error_of([] { make_texture(RampTexture{1, {{{1}, {0}}}}); }), "order");
}

TEST(Texture, DeepHeightsAndBrightColoursKeepTheirPrecision) {
  const auto decoded = [](float value, const std::string& extension, bool is_color) {
    const Bytes file = encode_image(Image(2, 2, 3, value), extension, {linear_encoding, true});
    const ImageTexture texture{decode_texture_image(file, "image", is_color)};
    return number_at(make_texture(texture), flat_points({}));
  };
  EXPECT_NEAR(decoded(0.3010F, ".png", false), 0.3010F, 2e-5F);
  EXPECT_NEAR(decoded(40, ".exr", true), 40, 1e-4F);
}

}  // namespace
}  // namespace trama::test
