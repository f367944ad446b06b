// Path tracing, and what is made with it: light maps and cube maps.
#include <gtest/gtest.h>

#include "render/scenes.h"
#include "support/errors.h"
#include "support/flat_sample.h"
#include "support/paths.h"
#include "trama/core/file.h"
#include "trama/render/pictures/surroundings.h"
#include "trama/render/prepared/light_map.h"

namespace trama::test {
namespace {

/// The six sides of a cube from -1 to 1, without the top unless it is `closed`.
std::vector<Item> box(const SurfacePtr& surface, bool closed) {
  std::vector<Item> sides{{level_square({0, -1, 0}, 2), surface}};
  for (const float side : {-1.0F, 1.0F}) {
    sides.push_back({quad({side, 1, -1}, {0, 0, 2}, {0, -2, 0}), surface});
    sides.push_back({quad({-1, 1, side}, {2, 0, 0}, {0, -2, 0}), surface});
  }
  if (closed) sides.push_back({level_square({0, 1, 0}, 2), surface});
  return sides;
}

Scene traced(Scene scene, int samples, int bounces) {
  scene.settings.path_tracing = true;
  scene.settings.samples = samples;
  scene.settings.bounces = bounces;
  return scene;
}

Image render_baked(Scene scene, const BakeOptions& options) {
  const ScratchFolder folder;
  save_light_map(folder / "a.lightmap", bake_light_map(scene, options));
  scene.settings.light_map = folder / "a.lightmap";
  scene.settings.path_tracing = false;
  scene.lights.clear();
  scene.environment = {};
  return render(scene);
}

TEST(WhiteFurnace, AWhiteOpenBoxVanishes) {
  const SurfacePtr half_mirror =
      make_surface({.material = SurfaceMix{matte_surface(), perfect_mirror(), 0.5F}});
  for (const SurfacePtr& surface :
       {matte_surface(), half_mirror, mapped(flat_sample(matte_surface()))}) {
    Scene scene = traced(scene_of(box(surface, false), 16), 32, 60);
    scene.camera = {.position = {0.2F, 3, 0.1F}, .fov_deg = 30};
    scene.environment = {constant_environment(grey(1))};
    EXPECT_NEAR(mean_color(render(scene)).x, 1, 0.02);
  }
}

TEST(Paths, AGlowingRoomSumsItsBounces) {
  Scene scene = scene_of(box(make_surface({.material = matte(0.5F), .emission = 1.0F}), true), 16);
  scene.camera = {.position = {0, 0, 0.5F}};
  for (const int bounces : {0, 1, 6}) {
    EXPECT_NEAR(mean_color(render(traced(scene, 16, bounces))).x, 2 - std::pow(0.5F, bounces + 1),
                0.01);
  }
}

TEST(Paths, ASmallSunAndAGlossySurfaceConvergeQuickly) {
  // Sampling the material alone would miss the sun, and the map alone would miss the highlight.
  Image sky(128, 64, 3, 1);
  sky.set_rgb(64, 16, grey(2000));
  const Vec3 towards = lat_long_direction({64.5F / 128, 16.5F / 64});
  const float solid_angle = square(pi / 64) * std::sqrt(1 - square(towards.y));
  Scene scene = traced(scene_of({{level_square({}, 4), matte_surface()}}, 8), 64, 1);
  scene.environment = {std::make_shared<EnvironmentMap>(sky)};
  const float expected = 1 + 1999 * solid_angle * towards.y / pi;
  EXPECT_LT(rms_difference(render(scene), Image(8, 8, 3, expected)), 0.15F * expected);
  EXPECT_NEAR(mean_color(render(scene)).x, expected, 0.03F * expected);

  scene.surfaces[0] = make_surface(
      {.material = PlainMaterial{.base_color = 1.0F, .metalness = 1.0F, .roughness = 0.06F}});
  EXPECT_LT(rms_difference(render(scene), Image(8, 8, 3, 1)), 0.03);
}

TEST(Paths, WithoutBouncesLightsGiveThePreview) {
  Scene scene = scene_of({{level_square({0, 0.5F, 0}, 0.5F), matte_surface({0.2F, 0.5F, 0.7F})},
                          {level_square({}, 2), mapped(std::make_shared<Probe>())}});
  scene.lights = {{.position = {1, 2, 0.5F}}, sun({-1, 1, 0})};
  EXPECT_LT(largest_difference(render(traced(scene, 1, 0)), render(scene)), 1e-4);
}

TEST(Paths, ASmallGlowingSquareLightsByItsFormFactorWithLittleNoise) {
  Scene scene = traced(scene_of({{level_square({0, 1, 0}, 0.1F), unlit_surface(100.0F)},
                                 {level_square({}, 0.2F), matte_surface()}},
                                8),
                       16, 2);
  scene.camera = top_view(0.01F, 0.5F);
  const Image expected(8, 8, 3, 100 * square_form_factor(0.05F, 1));
  EXPECT_LT(largest_difference(render(scene), expected), 0.003);
  EXPECT_LT(largest_difference(render_baked(scene, {.resolution = 64}), expected), 0.003);
}

Scene table() {
  Scene scene = scene_of({{quad({-0.5F, 0.6F, -0.3F}, {0.6F, 0.2F, 0}, {0, 0, 0.6F}),
                           matte_surface({0.9F, 0.3F, 0.2F})},
                          {level_square({}, 2.2F), matte_surface(grey(0.7F))}});
  scene.lights = {sun({-1, 2, 0.5F}, {0.8F, 0.7F, 0.5F})};
  scene.lights[0].angular_radius_deg = 15;
  scene.environment = {constant_environment({0.2F, 0.3F, 0.4F})};
  scene.settings.ambient_occlusion = true;
  scene.settings.samples = 64;
  return scene;
}

TEST(LightMap, OnSurfacesAgreesWithTheLiveRender) {
  const Scene scene = table();
  EXPECT_LT(rms_difference(render_baked(scene, {.resolution = 48}), render(scene)), 0.012);
}

TEST(LightMap, InAGridAgreesWithTheLiveRender) {
  const Scene scene = table();
  const BakeOptions grid{LightMap::Kind::grid, 28};
  EXPECT_LT(rms_difference(render_baked(scene, grid), render(scene)), 0.06);
}

TEST(LightMap, HoldsBouncedLight) {
  Scene scene = traced(scene_of(box(matte_surface(grey(0.7F)), true), 8), 32, 3);
  scene.camera = {.position = {0, 0, 0.9F}, .fov_deg = 90};
  scene.lights = {{.position = {0, 0, 0}}};
  const float live = mean_color(render(scene)).x;
  EXPECT_GT(live, 2 * mean_color(render(traced(scene, 1, 0))).x);
  EXPECT_NEAR(mean_color(render_baked(scene, {.resolution = 12})).x, live, 0.03F * live);
}

TEST(LightMap, KeepsTheDirectionOfOneLightForAMeasuredMaterial) {
  Scene scene = scene_of({{level_square({}, 2), mapped(std::make_shared<Probe>())}});
  scene.lights = {sun({1, 1, 0.5F})};
  for (const auto kind : {LightMap::Kind::surfaces, LightMap::Kind::grid}) {
    EXPECT_LT(largest_difference(render_baked(scene, {kind, 4}), render(scene)), 3e-3);
  }
}

TEST(LightMap, OfAnotherSceneOrCutShortIsRefused) {
  const ScratchFolder folder;
  Scene scene = table();
  scene.settings.samples = 1;
  const std::string path = folder / "a.lightmap";
  save_light_map(path, bake_light_map(scene, {.resolution = 2}));
  const Scene other =
      scene_of({{level_square({}, 1), matte_surface()}, {level_square({}, 2), matte_surface()}});
  EXPECT_CONTAINS(error_of<RequestError>([&] { load_light_map(path, other); }), "other models");
  const Bytes whole = read_file(path);
  for (std::size_t size = 0; size < whole.size(); size += 7) {
    const std::string cut = folder.write("cut", text_of(ByteView(whole).first(size)));
    EXPECT_CONTAINS(error_of<FormatError>([&] { load_light_map(cut, scene); }), cut);
  }
  EXPECT_CONTAINS(
      error_of<LimitError>([&] { bake_light_map(scene, {LightMap::Kind::grid, 2000}); }),
      "lower resolution");
}

TEST(CubeMap, LooksUpWhatIsSeenInEachDirection) {
  const std::array<Vec3, 3> places{{{2, 1, 0.5F}, {-0.5F, 3, -1}, {-1, -1, -2}}};
  const Vec3 center{0.2F, 0.1F, 0.3F};
  std::vector<Item> balls;
  for (int i = 0; i < 3; ++i) {
    Rgb color;
    color[i] = 4;
    balls.push_back({sphere(center + places[i], 0.6F), unlit_surface(color)});
  }
  Scene scene = scene_of(balls);
  scene.environment = {constant_environment(grey(0.5F))};
  const Image map = lat_long_from_cube(render_cube_map(*make_renderer(), scene, center, 32));
  const auto seen = [&](Vec3 direction) {
    const Vec2 uv = lat_long_uv(normalize(direction));
    return map.rgb(uv.x * map.width(), uv.y * map.height());
  };
  for (int i = 0; i < 3; ++i) {
    EXPECT_NEAR(seen(places[i])[i], 4, 1e-3);
    EXPECT_NEAR(seen(-places[i])[i], 0.5F, 1e-3);
  }
}

}  // namespace
}  // namespace trama::test
