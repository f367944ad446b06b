// What rays find on surfaces: frames, footprints, mirrors and cut-outs.
#include <gtest/gtest.h>

#include "render/scenes.h"
#include "trama/material/material_capture.h"

namespace trama::test {
namespace {

/// The scene's direction for one in the frame of a level_square().
Vec3 world(Direction direction) {
  const Vec3 v = unit_vector(direction);
  return {v.x, v.z, -v.y};
}

/// The same material, but through SurfaceShader.
SurfacePtr off_the_fast_path(const SurfacePtr& surface) {
  return make_surface({.material = SurfaceMix{surface, matte_surface(), 0.0F}});
}

/// For each texel of a square of side 2 at the origin, the pixel that shows its centre.
Image texels_seen(const SurfacePtr& surface, const Mesh& mesh, Vec3 light, Vec3 view) {
  Scene scene = scene_of({{mesh, surface}}, 192);
  scene.lights = {sun(light)};
  scene.camera = {.position = view * 10, .up = {0, 0, -1}, .orthographic_height = 3};
  const Image picture = render(scene);
  const Frame axes = camera_frame(scene.camera);
  Image texels(16, 16);
  for (int y = 0; y < 16; ++y) {
    for (int x = 0; x < 16; ++x) {
      const Vec3 seen = axes.to_local({(x + 0.5F) / 8 - 1, 0, (y + 0.5F) / 8 - 1}) * 64;
      texels.set_rgb(x, y, picture.rgb(96 + seen.x, 96 - seen.y));
    }
  }
  return texels;
}

TEST(Quad, RendersTheSameAsASlice) {
  const auto probe = std::make_shared<Probe>();
  for (const SurfacePtr& surface : {mapped(probe), off_the_fast_path(mapped(probe))}) {
    for (const auto& [light, view] :
         {std::pair<Direction, Direction>{{45, 20}, {0, 0}}, {{60, 252}, {45, 120}}}) {
      const Image seen = texels_seen(surface, level_square({}, 2), world(light), world(view));
      EXPECT_LT(largest_difference(seen, slice(*probe, light, view)), 1e-5);
    }
  }
}

TEST(Quad, MirroredUvsMirrorTheLightAndTheView) {
  const auto probe = std::make_shared<Probe>();
  const Image flat = slice(*probe, {50, 180 - 20}, {30, 180 - 70});
  const Mesh mirrored = quad({1, 0, -1}, {-2, 0, 0}, {0, 0, 2});
  Mesh facing_up = mirrored;
  for (Corners& corners : facing_up.triangles) std::swap(corners[1], corners[2]);
  const std::vector<Item> ways{{facing_up, mapped(probe)},
                               {mirrored, mapped(probe)},  // seen from behind
                               {level_square({}, 2), mapped(probe, {.scale = {-1, 1}})}};
  for (const auto& [mesh, surface] : ways) {
    for (const SurfacePtr& path : {surface, off_the_fast_path(surface)}) {
      const Image seen = texels_seen(path, mesh, world({50, 20}), world({30, 70}));
      for (int x = 0; x < 16; ++x) EXPECT_LT(length(seen.rgb(x, 3) - flat.rgb(15 - x, 3)), 1e-5);
    }
  }
}

TEST(Quad, ATurnedTileIsLitLikeATurnedSample) {
  const auto probe = std::make_shared<Probe>();
  const SurfacePtr turned = mapped(probe, {.rotation_deg = 90});
  // glTF's rotation takes (u, v) to (v, -u), so the sample's right points down the picture.
  const Image flat = slice(*probe, {50, 20 + 90}, {30, 70 + 90});
  for (const SurfacePtr& path : {turned, off_the_fast_path(turned)}) {
    const Image seen = texels_seen(path, level_square({}, 2), world({50, 20}), world({30, 70}));
    EXPECT_LT(length(seen.rgb(2, 5) - flat.rgb(5, 13)), 1e-5);
  }
}

TEST(Parts, EachKeepsItsMaterialAndTileSizeWithinOneBatch) {
  const auto probe = std::make_shared<Probe>();
  std::vector<Item> strips;
  for (int i = 0; i < 16; ++i) {
    const auto material = i % 3 == 0 ? std::make_shared<Probe>() : probe;
    strips.push_back({quad({i / 8.0F - 1, 0, -1}, {1 / 8.0F, 0, 0}, {0, 0, 2}),
                      i % 4 == 3 ? matte_surface(grey(0.25F))
                                 : mapped(material, {.scale = {0.3F, 0.1F + i / 7.0F}})});
  }
  Scene scene = scene_of(strips, 16);
  scene.lights = {sun({0, 1, 0})};
  const Image picture = render(scene);
  for (int i = 0; i < 16; ++i) {
    const Rgb measured = Probe::value(0.15F, 5.5F / 16 * (0.1F + i / 7.0F), {0, 0, 1}, {0, 0, 1});
    EXPECT_LT(length(picture.rgb(i, 5) - (i % 4 == 3 ? grey(0.25F) : measured)), 1e-5) << i;
  }
}

float footprint_at_center(Scene scene) {
  scene.settings.width = scene.settings.height = 101;
  scene.lights = {sun({0, 1, 0})};
  scene.lights[0].casts_shadows = false;
  return render(scene).at(50, 50);
}

TEST(Footprint, IsThePixelsLongerSideInTiles) {
  Scene scene = scene_of(
      {{level_square({}, 2), mapped(std::make_shared<FootprintProbe>(), {.scale = {6, 6}})}});
  scene.camera = {.position = world({60, 270}) * 5, .fov_deg = 20};
  const float pixel_m = 5 * 2 * std::tan(radians(10)) / 101;
  EXPECT_NEAR(footprint_at_center(scene), 3 * pixel_m / std::cos(radians(60)), 1e-4);
  scene.settings.level_of_detail = false;
  EXPECT_EQ(footprint_at_center(scene), 0);
}

TEST(Footprint, GrowsAlongTheWholeWayThroughAFlatMirror) {
  Scene scene = scene_of({{quad({-1, 3, -1}, {2, 0, 0}, {0, 2, 2}), perfect_mirror()},
                          {level_square({}, 1), mapped(std::make_shared<FootprintProbe>())}});
  scene.camera = {.position = {0, 4, 3}, .target = {0, 4, 0}, .fov_deg = 20};
  EXPECT_NEAR(footprint_at_center(scene), (3 + 4) * 2 * std::tan(radians(10)) / 101, 1e-4);
}

TEST(Footprint, SpreadsInAConvexMirror) {
  // Parallel rays a pixel apart leave a sphere of radius r at an angle of 2 pixels / r.
  Scene scene = scene_of({{sphere({0, 6, 0}, 2), perfect_mirror()},
                          {level_square({}, 1), mapped(std::make_shared<FootprintProbe>())}});
  scene.camera = {.position = {0.01F, 1, 0.02F},
                  .target = {0.01F, 6, 0.02F},
                  .up = {0, 0, 1},
                  .orthographic_height = 1.01F};
  EXPECT_NEAR(footprint_at_center(scene), 0.01F * (1 + 2 * 4 / 2.0F), 0.003);
}

TEST(Footprint, ShrinksAsSamplesAccumulate) {
  Scene scene = scene_of({{level_square({}, 2), mapped(std::make_shared<FootprintProbe>())}}, 8);
  scene.lights = {sun({0, 1, 0})};
  EXPECT_NEAR(render(scene).at(4, 4), 1 / 8.0F, 1e-5);
  scene.settings.samples = 400;
  EXPECT_LT(render(scene).at(4, 4), 0.16F / 8);
}

TEST(Antialiasing, ConvergesToTheShareThatIsCovered) {
  Scene scene = scene_of({{quad({-2, 0, -2}, {2.3F, 0, 0}, {0, 0, 4}), unlit_surface(1.0F)}}, 2);
  EXPECT_EQ(render(scene).at(1, 0), 0);
  scene.settings.samples = 256;
  EXPECT_NEAR(render(scene).at(1, 0), 0.3F, 0.005);
}

TEST(Mirror, ShowsThePictureOfTheMirroredCamera) {
  const Item floor{level_square({}, 2), mapped(std::make_shared<Probe>())};
  Scene direct = scene_of({floor});
  direct.lights = {sun({0, 1, 1})};
  direct.camera = {.position = {0.1F, 2, -4}, .fov_deg = 12};
  Scene mirrored = scene_of({floor, {quad({-3, 4, -2}, {6, 0, 0}, {0, -4, 0}), perfect_mirror()}});
  mirrored.lights = direct.lights;
  mirrored.camera = {.position = {0.1F, 2, 0}, .target = {0, 0, -4}, .fov_deg = 12};
  const Image expected = render(direct);
  const Image seen = render(mirrored);
  Image flipped = seen;
  for (int y = 0; y < 32; ++y) {
    for (int x = 0; x < 32; ++x) flipped.set_rgb(x, y, seen.rgb(31 - x, y));
  }
  EXPECT_GT(mean_color(expected).x, 0.1);
  EXPECT_LT(rms_difference(flipped, expected), 2e-3);

  mirrored.settings.mirrors = false;
  mirrored.background = grey(0.25F);
  EXPECT_NEAR(mean_color(render(mirrored)).x, 0.25F, 1e-3);
}

TEST(Mirror, RaysStopAfterTheLastBounce) {
  Surface glowing = *perfect_mirror();
  glowing.emission = 1.0F;
  const SurfacePtr surface = make_surface(glowing);
  Scene scene =
      scene_of({{level_square({}, 4), surface}, {level_square({0, 11, 0}, 4), surface}}, 4);
  for (const bool path_tracing : {false, true}) {
    scene.settings.path_tracing = path_tracing;
    scene.settings.bounces = 5;
    EXPECT_NEAR(render(scene).at(1, 2), 6, 0.01);
  }
}

TEST(Cutout, LetsTheCameraAndTheLightThroughItsHoles) {
  const Texture stripes = make_texture(PatternTexture{PatternTexture::Figure::stripes});
  const SurfacePtr cut = make_surface(
      {.material = Unlit{}, .emission = Rgb{5, 0, 0}, .opacity = stripes, .opacity_cutoff = 0.5F});
  // It is solid from x = -1 to -0.5, and its shadow falls one metre to the right.
  Scene scene = scene_of(
      {{quad({-1, 1, -2}, {1, 0, 0}, {0, 0, 4}), cut}, {level_square({}, 4), matte_surface()}}, 4);
  scene.lights = {sun({-1, 1, 0}, grey(std::sqrt(2.0F)))};
  for (const auto shadows : {SceneSettings::Shadows::rays, SceneSettings::Shadows::maps}) {
    scene.settings.shadows = shadows;
    scene.settings.shadow_map_size = 128;
    const Image picture = render(scene);
    EXPECT_NEAR(picture.at(0, 1), 5, 1e-4);
    EXPECT_NEAR(picture.at(1, 1), 1, 1e-4);
    EXPECT_NEAR(picture.at(2, 1), 0, 1e-4);
    EXPECT_NEAR(picture.at(3, 1), 1, 1e-4);
  }
}

TEST(OneSidedSurface, IsNotSeenFromBehindButCastsItsShadow) {
  const SurfacePtr wall =
      make_surface({.material = Unlit{}, .emission = 5.0F, .double_sided = false});
  // The left one faces the camera, and the right one faces away.
  Scene scene = scene_of({{quad({-1, 1, -1}, {1, 0, 0}, {0, 0, 2}), wall},
                          {quad({1, 1, -1}, {-1, 0, 0}, {0, 0, 2}), wall},
                          {level_square({}, 4), matte_surface()}},
                         2);
  scene.lights = {sun({0, 1, 0}), sun({0, 1, 0}, grey(0.25F))};
  scene.lights[1].casts_shadows = false;
  const auto renderer = make_renderer();
  const Image picture = render(*renderer, scene);
  EXPECT_NEAR(picture.at(0, 0), 5, 1e-5);
  EXPECT_NEAR(picture.at(1, 0), 0.25F, 1e-5);
  EXPECT_EQ(renderer->part_map(), (std::vector<std::int32_t>{0, 2, 0, 2}));
}

TEST(Cutout, VeilsMultiply) {
  const SurfacePtr veil = make_surface({.material = Unlit{}, .opacity = 0.3F});
  Scene scene = scene_of({{level_square({0, 2, 0}, 4), veil},
                          {level_square({0, 1, 0}, 4), veil},
                          {level_square({}, 4), matte_surface()}},
                         16);
  scene.lights = {sun({0, 1, 0})};
  scene.settings.samples = 128;
  // Through both veils to the floor, and through both again to the light.
  EXPECT_NEAR(mean_color(render(scene)).x, std::pow(0.7F, 4), 0.01);
}

}  // namespace
}  // namespace trama::test
