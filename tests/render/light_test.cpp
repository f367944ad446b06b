// Lights, shadows, occlusion, environments and the ground, against closed forms.
#include <gtest/gtest.h>

#include "render/scenes.h"
#include "support/flat_sample.h"

namespace trama::test {
namespace {

const Item& white_floor() {
  static const Item floor{level_square({}, 400), matte_surface()};
  return floor;
}

/// Bright above, and dark below the horizon.
Environment upper_sky() {
  Image image(64, 32);
  std::fill_n(image.values().begin(), 64 * 16 * 3, 1.0F);
  return {std::make_shared<EnvironmentMap>(image)};
}

TEST(PointLight, FallsWithTheCosineAndTheSquareOfTheDistance) {
  Scene scene = scene_of({white_floor()});
  scene.lights = {{.position = {0.3F, 0.7F, -0.2F}, .intensity = {1, 2, 3}},
                  {.position = {-0.5F, 1.5F, 0.4F}},
                  {.position = {0, -1, 0}}};
  const Image picture = render(scene);
  for (int i = 0; i < 32; ++i) {
    Rgb expected;
    for (const Light& light : std::span(scene.lights).first(2)) {
      const Vec3 way = light.position - ground_point(scene, i, 31 - i);
      expected += light.intensity * (way.y / std::pow(length(way), 3.0F));
    }
    EXPECT_LT(length(picture.rgb(i, 31 - i) - expected), 1e-4);
  }
}

TEST(SpotLight, IsFullWithinItsInnerAngleAndDarkBeyondItsOuter) {
  Scene scene = scene_of({white_floor()});
  scene.lights = {{.position = {0, 1, 0}}};
  const Image open = render(scene);
  scene.lights[0].kind = Light::Kind::spot;
  const Image beam = render(scene);
  for (int x = 16; x < 32; ++x) {
    const float angle = degrees(std::atan(length(ground_point(scene, x, 16))));
    const float share = beam.at(x, 16) / open.at(x, 16);
    const float expected =
        smoothstep(std::cos(radians(30)), std::cos(radians(20)), std::cos(radians(angle)));
    EXPECT_NEAR(share, expected, 1e-3);
  }
}

TEST(Shadow, OfASquareIsItsProjectionFromTheLight) {
  Scene scene = scene_of({{level_square({0, 1, 0}, 0.5F), matte_surface()}, white_floor()});
  scene.camera = top_view(2, 0.5F);
  scene.lights = {{.position = {0, 2, 0}}};
  const Image picture = render(scene);
  for (int y = 0; y < 32; ++y) {
    for (int x = 0; x < 32; ++x) {
      const Vec3 point = ground_point(scene, x, y);
      EXPECT_EQ(picture.at(x, y) == 0, std::abs(point.x) < 0.5F && std::abs(point.z) < 0.5F);
    }
  }
  scene.lights[0].casts_shadows = false;
  EXPECT_GT(render(scene).at(16, 16), 0.2);
  scene.lights[0].casts_shadows = true;
  scene.settings.shadows = SceneSettings::Shadows::off;
  EXPECT_GT(render(scene).at(16, 16), 0.2);
}

TEST(Shadow, PenumbraIsTheShareOfTheDiscThatIsSeen) {
  // From (x, 0), an edge at x = 0 and a height of 1 cuts a light of radius 0.1 at -x / 0.1 radii.
  Scene scene =
      scene_of({{quad({-9, 1, -5}, {9, 0, 0}, {0, 0, 10}), matte_surface()}, white_floor()});
  scene.camera = top_view(0.25F, 0.5F);
  scene.settings.samples = 128;
  Light disc = sun({0, 1, 0});
  disc.angular_radius_deg = degrees(std::atan(0.1F));
  for (const Light& light :
       {disc, Light{.position = {0, 101, 0}, .intensity = grey(101 * 101), .radius = 10}}) {
    scene.lights = {light};
    const Image picture = render(scene);
    for (int x = 0; x < 32; ++x) {
      const float t = std::clamp(ground_point(scene, x, 0).x / 0.1F, -1.0F, 1.0F);
      float mean = 0;
      for (int y = 0; y < 32; ++y) mean += picture.at(x, y) / 32;
      EXPECT_NEAR(mean, 0.5F + (std::asin(t) + t * std::sqrt(1 - t * t)) / pi, 0.015) << x;
    }
  }
}

TEST(Shadow, ACoarseSmoothSphereHasNoAcneAndNoFacetsAtAnyScale) {
  Mesh ball;
  constexpr std::uint32_t around = 16;
  for (std::uint32_t i = 0; i < around * 9; ++i) {
    const std::uint32_t ring = i / around;
    const Vec3 v = unit_vector({ring * 22.5F, i % around * 22.5F});
    ball.normals.push_back(v);
    if (ring == 8) continue;
    const std::uint32_t next = ring * around + (i + 1) % around;
    ball.triangles.push_back({i, i + around, next + around});
    ball.triangles.push_back({i, next + around, next});
  }
  for (const float radius : {1e-3F, 1.0F, 1e3F}) {
    const Vec3 center = Vec3{30, 0, -20} * radius;
    ball.positions.clear();
    for (const Vec3 normal : ball.normals) ball.positions.push_back(center + normal * radius);
    Scene scene = scene_of({{ball, matte_surface()}}, 64);
    scene.camera = {.position = center + Vec3{0, 5 * radius, 0}, .target = center, .fov_deg = 20};
    scene.lights = {sun({1, 0.3F, 0.2F})};
    const Image shadowed = render(scene);
    scene.settings.shadows = SceneSettings::Shadows::off;
    EXPECT_LT(largest_difference(shadowed, render(scene)), 0.02) << radius;
  }
}

TEST(ShadowMap, AgreesWithRaysAwayFromEdges) {
  Scene scene = scene_of({{sphere({0.2F, 0.4F, 0}, 0.3F), matte_surface()},
                          {level_square({-0.4F, 0.3F, 0.3F}, 0.4F), matte_surface()},
                          white_floor()},
                         64, true);
  scene.settings.shadow_map_size = 256;
  const Light spot{.kind = Light::Kind::spot,
                   .position = {0.3F, 1.5F, 0},
                   .direction = normalize({-0.2F, -1, 0})};
  const Light among_them{.position = {-0.3F, 0.6F, 0.1F}, .intensity = grey(0.2F)};
  for (const Light& light : {sun({1, 1, 0.3F}), Light{.position = {1, 2, 1}}, spot, among_them}) {
    scene.lights = {light};
    scene.settings.shadows = SceneSettings::Shadows::rays;
    const Image rays = render(scene);
    scene.settings.shadows = SceneSettings::Shadows::maps;
    const Image maps = render(scene);
    scene.settings.shadows = SceneSettings::Shadows::off;
    EXPECT_GT(rms_difference(rays, render(scene)), 0.01);
    for (int y = 2; y < 62; ++y) {
      for (int x = 2; x < 62; ++x) {
        int dark = 0;
        for (int i = 0; i < 25; ++i) dark += rays.at(x + i % 5 - 2, y + i / 5 - 2) == 0 ? 1 : 0;
        if (dark % 25 != 0) continue;
        ASSERT_NEAR(maps.at(x, y), rays.at(x, y), 0.01) << x << ' ' << y;
      }
    }
  }
}

TEST(ShadowMap, ToleranceRemovesAcneAndTheFilterWidensEdges) {
  Scene scene = scene_of({{level_square({}, 2), matte_surface()}}, 64);
  scene.lights = {sun({1, 1, 0.2F})};
  scene.settings.shadows = SceneSettings::Shadows::maps;
  scene.settings.shadow_map_size = 64;
  EXPECT_NEAR(mean_color(render(scene)).x, normalize({1, 1, 0.2F}).y, 1e-4);
  scene.settings.shadow_map_tolerance = 0;
  EXPECT_LT(mean_color(render(scene)).x, 0.5);

  Scene edge = scene_of({{quad({-2, 1, -2}, {2, 0, 0}, {0, 0, 4}), matte_surface()},
                         {level_square({}, 4), matte_surface()}},
                        64);
  edge.camera = top_view(2, 0.5F);
  edge.lights = {sun({0, 1, 0})};
  edge.settings.shadows = SceneSettings::Shadows::maps;
  edge.settings.shadow_map_size = 64;
  edge.settings.shadow_map_filter = 2;
  const Image picture = render(edge);
  const float width_m = 5 * 2 * edge.subject().radius() / 64;
  EXPECT_NEAR(picture.at(36, 32) - picture.at(28, 32), 8 * (2 / 64.0F) / width_m, 1e-3);
}

TEST(Occlusion, UnderASquareIsItsFormFactor) {
  for (const SurfacePtr& surface : {matte_surface(), mapped(flat_sample(matte_surface()))}) {
    Scene scene = scene_of(
        {{level_square({0, 1, 0}, 2), matte_surface()}, {level_square({}, 4), surface}}, 8);
    scene.camera = top_view(0.01F, 0.5F);
    scene.environment = {constant_environment(grey(2))};
    scene.settings.ambient_occlusion = true;
    scene.settings.samples = 256;
    scene.settings.occlusion_distance = 10;
    EXPECT_NEAR(mean_color(render(scene)).x, 2 * (1 - square_form_factor(1, 1)), 0.02);
    // Rays of length 1.25 reach a disc of radius 0.75, whose form factor is (0.75 / 1.25)^2.
    scene.settings.occlusion_distance = 1.25F;
    EXPECT_NEAR(mean_color(render(scene)).x, 2 * (1 - 0.36F), 0.02);
    scene.settings.ambient_occlusion = false;
    EXPECT_NEAR(mean_color(render(scene)).x, 2, 0.02);
  }
}

TEST(Occlusion, IsStratified) {
  Scene scene = scene_of({{level_square({0, 1, 0}, 2), matte_surface()}, white_floor()}, 16);
  scene.camera = top_view(0.01F, 0.5F);
  scene.environment = {constant_environment(grey(1))};
  scene.settings.ambient_occlusion = true;
  scene.settings.samples = 256;
  const float open = 1 - square_form_factor(1, 1);
  const float independent_noise = std::sqrt(open * (1 - open) / 256);
  EXPECT_LT(rms_difference(render(scene), Image(16, 16, 3, open)), 0.5F * independent_noise);
}

TEST(Occlusion, DimsTheLightsOnlyIfAsked) {
  Scene scene = scene_of({{level_square({0, 1, 0}, 2), matte_surface()}, white_floor()}, 8);
  scene.camera = top_view(0.01F, 0.25F);
  scene.lights = {{.position = {0, 0.5F, 0}, .intensity = grey(0.25F)}};
  scene.settings.ambient_occlusion = true;
  EXPECT_NEAR(mean_color(render(scene)).x, 1, 1e-3);
  scene.settings.occlude_lights = true;
  scene.settings.samples = 128;
  EXPECT_NEAR(mean_color(render(scene)).x, 1 - square_form_factor(1, 1), 0.01);
}

TEST(Environment, LightsPlainAndMeasuredSurfacesWithoutNoise) {
  // A patch that is tilted by an angle sees (1 + cos) / 2 of the upper sky.
  const Mesh tilted = quad({-2, -2, -2}, {4, 4, 0}, {0, 0, 4});
  for (const SurfacePtr& surface : {matte_surface(), mapped(flat_sample(matte_surface()))}) {
    Scene scene = scene_of({{tilted, surface}}, 8);
    scene.environment = upper_sky();
    scene.settings.environment_lights = 32;
    const Image picture = render(scene);
    EXPECT_NEAR(picture.at(0, 0), (1 + std::sqrt(0.5F)) / 2, 0.03);
    EXPECT_LT(largest_difference(picture, Image(8, 8, 3, picture.at(0, 0))), 1e-4);
  }
}

TEST(Environment, ShowsBehindTheSubjectOnlyIfAskedButAlwaysInMirrors) {
  Scene scene = scene_of({{level_square({}, 1), perfect_mirror()}}, 4);
  scene.environment = upper_sky();
  scene.environment.intensity = 3;
  scene.background = grey(0.5F);
  EXPECT_NEAR(render(scene).at(1, 1), 3, 0.01);
  EXPECT_EQ(render(scene).at(0, 0), 0.5F);
  scene.environment_is_visible = true;
  EXPECT_EQ(render(scene).at(0, 0), 0);
}

TEST(Ground, ShowsTheBackgroundDimmedByTheLightThatShadowsTake) {
  Scene scene = scene_of({{level_square({0, 1, 0}, 1), matte_surface()}, white_floor()}, 4, true);
  scene.floor_catches_shadows = true;
  scene.camera = top_view(2, 0.5F);
  scene.background = {0.8F, 0.4F, 0.2F};
  scene.lights = {sun({0, 1, 0}, grey(3)), sun({0, 1, 0}, grey(1))};
  scene.lights[1].casts_shadows = false;
  for (const bool path_tracing : {false, true}) {
    scene.settings.path_tracing = path_tracing;
    scene.settings.transparent_background = false;
    EXPECT_EQ(render(scene).rgb(0, 0), scene.background);
    EXPECT_LT(length(render(scene).rgb(1, 1) - scene.background / 4), 1e-5);
    scene.settings.transparent_background = true;
    EXPECT_EQ(render(scene).at(0, 0, 3), 0);
    EXPECT_NEAR(render(scene).at(1, 1, 3), 0.75F, 1e-5);
  }
}

TEST(Ground, CatchesTheShadowOfAnEnvironment) {
  Scene scene = scene_of({{level_square({0, 1, 0}, 2), matte_surface()}, white_floor()}, 8, true);
  scene.floor_catches_shadows = true;
  scene.camera = top_view(0.01F, 0.5F);
  scene.background = grey(1);
  scene.environment = upper_sky();
  scene.settings.environment_lights = 32;
  scene.settings.ambient_occlusion = true;
  scene.settings.occlusion_distance = 0.1F;
  scene.settings.samples = 64;
  EXPECT_NEAR(mean_color(render(scene)).x, 1 - square_form_factor(1, 1), 0.04);
}

TEST(TransparentBackground, EdgesKeepTheirColourAndGetTheirCoverage) {
  Scene scene = scene_of({{quad({-2, 0, -2}, {2.25F, 0, 0}, {0, 0, 4}), unlit_surface(0.6F)}}, 2);
  scene.background = grey(1);
  scene.settings.transparent_background = true;
  scene.settings.samples = 64;
  const Image picture = render(scene);
  EXPECT_NEAR(picture.at(1, 0, 0), 0.6F, 1e-4);
  EXPECT_NEAR(picture.at(1, 0, 3), 0.25F, 0.01);
}

}  // namespace
}  // namespace trama::test
