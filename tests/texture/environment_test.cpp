#include "support/chi_square.h"
#include "support/errors.h"
#include "support/paths.h"
#include "support/texture_points.h"
#include "trama/core/random.h"
#include "trama/image/image_file.h"
#include "trama/texture/cube_map.h"
#include "trama/texture/prefilter.h"

namespace trama::test {
namespace {

using enum EnvironmentLayout;

template <typename Color>
Image painted(int width, const Color& color) {
  Image image(width, width / 2);
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < width; ++x) {
      image.set_rgb(x, y,
                    color(lat_long_direction({(x + 0.5F) / width, (y + 0.5F) / image.height()})));
    }
  }
  return image;
}

/// Its colour is 1 plus the direction.
Image compass() {
  return painted(128, [](Vec3 direction) { return direction + grey(1); });
}

Environment environment_of(const Image& image, float rotation_deg = 0, float intensity = 1) {
  return {std::make_shared<EnvironmentMap>(image), rotation_deg, intensity};
}

Rgb seen(const Environment& environment, Vec3 direction, SimdTarget simd = {}) {
  Vec3Batch directions{};
  directions.fill(direction);
  RgbBatch values{};
  radiance(environment, 1, directions, values, simd);
  return values.get(0);
}

float mean_difference(const Image& a, const Image& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.values().size(); ++i)
    sum += std::abs(a.values()[i] - b.values()[i]);
  return sum / a.values().size();
}

TEST(Environment, LatLongHasZInTheMiddleAndXToItsLeft) {
  EXPECT_TRUE(is_near(lat_long_direction({0.5F, 0.5F}), {0, 0, 1}, 1e-6F));
  EXPECT_TRUE(is_near(lat_long_direction({0.25F, 0.5F}), {1, 0, 0}, 1e-6F));
  EXPECT_TRUE(is_near(lat_long_direction({0.1F, 0}), {0, 1, 0}, 1e-6F));
  const Environment environment = environment_of(compass());
  Random random(7);
  for (const SimdTarget target : SimdTarget::available()) {
    for (int trial = 0; trial < 50; ++trial) {
      const Vec3 direction = lat_long_direction({trial / 49.0F, random.uniform(0.02F, 0.98F)});
      EXPECT_TRUE(is_near(seen(environment, direction, target), direction + grey(1), 2e-3F));
    }
  }
}

TEST(Environment, QuarterTurnTakesZToX) {
  EXPECT_TRUE(is_near(seen(environment_of(compass(), 90, 2), {1, 0, 0}), {2, 2, 4}, 5e-3F));
  EXPECT_TRUE(
      is_near(seen(environment_of(turn_lat_long(compass(), 90)), {1, 0, 0}), {1, 1, 2}, 5e-3F));
}

TEST(Environment, EveryCubeLayoutSurvivesARoundTripThroughAFile) {
  const ScratchFolder folder;
  const CubeMap cube = cube_from_lat_long(compass());
  for (const EnvironmentLayout layout : {openexr_cube, cross, vertical_cross, strip}) {
    write_image(folder / "cube.exr", pack_cube(cube, layout));
    EXPECT_LT(mean_difference(read_environment(folder / "cube.exr")->image(), compass()), 2e-3F);
  }
}

TEST(Environment, FacesOfACrossMeetAtTheirEdges) {
  const CubeMap cube = cube_from_lat_long(compass(), 16);
  const Image wide = pack_cube(cube, cross);
  const Image tall = pack_cube(cube, vertical_cross);
  for (int i = 1; i < 64; ++i) {
    EXPECT_TRUE(is_near(wide.rgb(i, 18), wide.rgb(i - 1, 18), 0.13F));
    EXPECT_TRUE(is_near(tall.rgb(18, i), tall.rgb(18, i - 1), 0.13F));
  }
}

TEST(Environment, TheTwoLabelledMapsAgree) {
  SKIP_WITHOUT_SHARED_DATA();
  const auto small = [](const std::string& name) {
    return resize_lat_long(read_environment(shared_path("data/environments/" + name))->image(),
                           128);
  };
  const Image from_cube = small("OrientationCube.exr");
  const Image from_lat_long = small("OrientationLatLong.exr");
  // They are far closer than either is to itself, turned by one pixel.
  EXPECT_LT(mean_difference(from_cube, from_lat_long),
            0.2F * mean_difference(from_lat_long, turn_lat_long(from_lat_long, 360.0F / 128)));
}

TEST(Environment, ImageOfAnotherShapeIsRefused) {
  const ScratchFolder folder;
  write_image(folder / "photo.png", Image(30, 20));
  EXPECT_CONTAINS(error_of<FormatError>([&] { read_environment(folder / "photo.png"); }),
                  "30 x 20");
}

TEST(Prefilter, ConstantEnvironmentGivesConstantMaps) {
  const Rgb color{0.5F, 2, 7};
  const auto map = constant_environment(color);
  std::vector<Image> images = map->prefiltered().specular;
  images.push_back(map->prefiltered().diffuse);
  images.push_back(convolve_cosine_power(map->image(), 30));
  for (const Image& image : images) {
    const auto [least, most] = std::ranges::minmax(image.values());
    EXPECT_NEAR(least, 0.5F, 1e-5F);
    EXPECT_NEAR(most, 7, 1e-4F);
    EXPECT_TRUE(is_near(image.rgb(5, 0), color, 1e-4F));
  }
}

TEST(Prefilter, CosinePowerScalesALinearEnvironmentByItsClosedForm) {
  for (const float exponent : {1.0F, 20.0F}) {
    const Image blurred = convolve_cosine_power(compass(), exponent, 64);
    const float kept = (exponent + 1) / (exponent + 2);
    EXPECT_LT(mean_difference(blurred, painted(64, [&](Vec3 d) { return d * kept + grey(1); })),
              1e-3F);
  }
}

TEST(Prefilter, LookUpsBlurMoreWithRoughness) {
  const Environment environment = environment_of(compass());
  Vec3Batch directions{};
  directions.fill({1, 0, 0});
  FloatBatch roughness{};
  for (int i = 0; i <= 10; ++i) roughness[i] = i / 10.0F;
  RgbBatch glossy{};
  RgbBatch matte{};
  specular_light(environment, 11, directions, roughness, glossy);
  diffuse_light(environment, 1, directions, matte);
  EXPECT_NEAR(matte.x[0], 1 + 2.0F / 3, 3e-3F);
  EXPECT_NEAR(glossy.x[0], 2, 3e-3F);
  // At a roughness of 1 the facets are spread evenly, which leaves the cosine.
  EXPECT_NEAR(glossy.x[10], matte.x[0], 3e-3F);
  for (int i = 0; i < 10; ++i) EXPECT_LT(glossy.x[i + 1], glossy.x[i]);
}

DirectionSampler sampler_of(const Environment& environment, SimdTarget simd = {}) {
  return {[=](const Vec3Batch& random, Vec3Batch& directions) {
            FloatBatch pdfs{};
            sample(environment, batch_size, random, directions, pdfs, simd);
          },
          [=](const Vec3Batch& directions, FloatBatch& pdfs) {
            pdf(environment, batch_size, directions, pdfs, simd);
          }};
}

TEST(EnvironmentSampling, FollowsItsPdf) {
  EXPECT_TRUE(samples_follow_pdf(sampler_of({studio_environment(), 70}), {.cell_points = 16}));
  EXPECT_TRUE(samples_follow_pdf(sampler_of(environment_of(compass()), SimdTarget::scalar())));
  EXPECT_TRUE(samples_follow_pdf(sampler_of({constant_environment({})})));
}

TEST(ChiSquare, NoticesAWrongPdf) {
  const auto studio = studio_environment();
  EXPECT_FALSE(samples_follow_pdf({sampler_of({studio, 0}).sample, sampler_of({studio, 2}).pdf}));
}

TEST(EnvironmentSampling, FindsAllTheLightOfATinySun) {
  Image image(1024, 512, 3, 0.1F);
  image.set_rgb(700, 100, grey(1e6F));
  const Environment environment = environment_of(image, 33);
  Random random(8);
  double sum = 0;
  for (int batch = 0; batch < 1000; ++batch) {
    Vec3Batch numbers{};
    for (std::size_t i = 0; i < batch_size; ++i)
      numbers.set(i, {random.uniform(), random.uniform()});
    Vec3Batch directions{};
    FloatBatch pdfs{};
    RgbBatch values{};
    sample(environment, batch_size, numbers, directions, pdfs);
    radiance(environment, batch_size, directions, values);
    for (std::size_t i = 0; i < batch_size; ++i) sum += values.x[i] / pdfs[i];
  }
  const float flux = 0.4F * pi + 1e6F * square(pi / 512) * std::sin(pi * 100.5F / 512);
  EXPECT_NEAR(sum / (1000 * batch_size), flux, 0.02F * flux);
}

Rgb lit_by(const std::vector<DistantLight>& lights, Vec3 normal) {
  Rgb sum;
  for (const DistantLight& light : lights)
    sum += light.color * std::max(dot(light.direction, normal), 0.0F);
  return sum;
}

TEST(ExtractedLights, FindTheSunAndTurnWithTheMap) {
  Image image(256, 128, 3, 0.2F);
  image.set_rgb(128, 40, grey(1e5F));
  const auto lights = extract_lights(environment_of(image, 90), 8);
  ASSERT_EQ(lights.size(), 8);
  EXPECT_TRUE(is_near(lights[0].direction, lat_long_direction({64.5F / 256, 40.5F / 128}), 5e-3F));
  EXPECT_TRUE(extract_lights({constant_environment({})}, 8).empty());
}

TEST(ExtractedLights, LightMatteSurfacesAsTheMapDoes) {
  for (const auto& map : {studio_environment(), constant_environment(grey(1))}) {
    const auto lights = extract_lights({map}, 16);
    const Image& diffuse = map->prefiltered().diffuse;
    const Image lit = painted(diffuse.width(), [&](Vec3 normal) { return lit_by(lights, normal); });
    EXPECT_LT(mean_difference(lit, diffuse), 0.02F);
  }
}

TEST(Studio, ShowsWhiteAsWhiteAndNeutral) {
  const auto studio = studio_environment();
  const Image& diffuse = studio->prefiltered().diffuse;
  EXPECT_NEAR(std::ranges::max(diffuse.values()), 1.1F, 0.15F);
  EXPECT_GT(std::ranges::min(diffuse.values()), 0.2F);
  EXPECT_EQ(diffuse.at(20, 10, 0), diffuse.at(20, 10, 2));
}

}  // namespace
}  // namespace trama::test
