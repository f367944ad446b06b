// The Renderer's contract: the same picture always, the display, picking and refusals.
#include <gtest/gtest.h>

#include <set>

#include "render/scenes.h"
#include "support/errors.h"
#include "trama/core/parallel.h"
#include "trama/render/benchmark.h"
#include "trama/render/pictures/part_chart.h"
#include "trama/render/sampling/sequence.h"

namespace trama::test {
namespace {

/// A little of everything, at a size that is no multiple of a block.
Scene busy_scene() {
  const SurfacePtr veil = make_surface({.material = matte(0.5F), .opacity = 0.6F});
  Scene scene = scene_of({{sphere({0.4F, 0.3F, 0}, 0.3F), perfect_mirror()},
                          {sphere({-0.4F, 0.3F, 0}, 0.3F), mapped(std::make_shared<Probe>())},
                          {level_square({0, 0.7F, 0.2F}, 0.4F), veil},
                          {level_square({}, 20), make_surface({})}},
                         0, true);
  scene.camera = {.position = {0.3F, 1.2F, 2}, .target = {0, 0.3F, 0}};
  scene.lights = {{.position = {1, 2, 1}, .radius = 0.2F},
                  {.kind = Light::Kind::spot, .position = {0, 2, 0}}};
  scene.environment = {studio_environment()};
  scene.settings = {.width = 75, .height = 43, .samples = 3, .occlusion_distance = 1};
  return scene;
}

TEST(Renderer, EverySimdTargetAgreesWithTheScalarOne) {
  std::vector<Scene> scenes(3, busy_scene());
  scenes[1].settings.shadows = SceneSettings::Shadows::maps;
  scenes[1].settings.shadow_map_size = 64;
  scenes[1].environment = {constant_environment(grey(0.5F))};
  scenes[1].floor_catches_shadows = true;
  scenes[2].settings.path_tracing = true;
  for (const Scene& scene : scenes) {
    const Image scalar = render(*make_renderer({Device::cpu, SimdTarget::scalar()}), scene);
    EXPECT_GT(mean_color(scalar).x, 0.05);
    for (const SimdTarget target : SimdTarget::available()) {
      const Image picture = render(*make_renderer({Device::cpu, target}), scene);
      // Rounding may move a few rays across an edge.
      int different = 0;
      for (std::size_t i = 0; i < picture.values().size(); ++i) {
        const float expected = scalar.values()[i];
        different += std::abs(picture.values()[i] - expected) < 1e-3F * (1 + expected) ? 0 : 1;
      }
      EXPECT_LT(different, picture.values().size() / 300) << target.name();
    }
  }
}

TEST(Renderer, ThePictureDependsNeitherOnThreadsNorOnEarlierScenes) {
  for (const bool path_tracing : {false, true}) {
    Scene scene = busy_scene();
    scene.settings.path_tracing = path_tracing;
    scene.settings.shadows = SceneSettings::Shadows::maps;
    scene.settings.shadow_map_size = 32;
    Image alone;
    with_threads(1, [&] { alone = render(scene); });
    const auto renderer = make_renderer();
    Scene earlier = scene;
    earlier.lights[0].position.x = -1;
    earlier.camera.position.x = -1;
    render(*renderer, earlier);
    EXPECT_EQ(largest_difference(render(*renderer, scene), alone), 0);
  }
}

TEST(Renderer, ACancelledSampleIsFinishedByTheNextCall) {
  const Scene scene = busy_scene();
  const auto renderer = make_renderer();
  renderer->set_scene(scene, {});
  renderer->add_sample({});
  int asked = 0;
  EXPECT_THROW(renderer->add_sample(Progress({.is_cancelled = [&] { return ++asked > 3; }})),
               Cancelled);
  EXPECT_EQ(renderer->sample_count(), 1);
  while (renderer->sample_count() < 3) renderer->add_sample({});
  EXPECT_EQ(largest_difference(renderer->image(), render(scene)), 0);
}

TEST(Renderer, TheDisplayIsTheDevelopedImage) {
  Scene scene = busy_scene();
  scene.floor_catches_shadows = scene.settings.transparent_background = true;
  const auto renderer = make_renderer();
  const Tone tone{.exposure = 0.7F};
  const Image picture = develop(render(*renderer, scene), tone);
  std::vector<std::uint8_t> bytes(picture.values().size());
  renderer->display(tone, bytes);
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const float value = picture.values()[i];
    ASSERT_NEAR(bytes[i], 255 * (i % 4 == 3 ? value : srgb_from_linear(value)), 0.52) << i;
  }
  bytes.pop_back();
  EXPECT_THROW(renderer->display(tone, bytes), RequestError);
}

TEST(ToneMap, FollowsKhronosPbrNeutral) {
  const auto mapped_color = [](Rgb color, const Tone& tone) {
    Image image(1, 1);
    image.set_rgb(0, 0, color);
    return develop(image, tone).rgb(0, 0);
  };
  EXPECT_LT(length(mapped_color({0.5F, 0.3F, 0.1F}, {}) - Rgb{0.46F, 0.26F, 0.06F}), 1e-6);
  EXPECT_LT(length(mapped_color(grey(0.04F), {}) - grey(0.01F)), 1e-6);
  // The peak 2 becomes 1 - 0.24^2 / 1.48, and 1 / (1 + 0.15 * 1.0389) of the colour is kept.
  EXPECT_LT(length(mapped_color({2.04F, 1.04F, 0.54F}, {}) - Rgb{0.96108F, 0.54533F, 0.33745F}),
            1e-4);
  EXPECT_EQ(mapped_color({1, 2, 3}, {2, SceneSettings::ToneMap::none}), (Rgb{4, 8, 12}));
}

TEST(Renderer, PicksThePartUnderAPixel) {
  Scene scene = scene_of({{level_square({-0.5F, 1, -0.5F}, 1), matte_surface()},
                          {level_square({0.5F, 2, 0.5F}, 1), matte_surface()},
                          {level_square({}, 9), matte_surface()}},
                         2, true);
  scene.floor_catches_shadows = true;
  const auto renderer = make_renderer();
  renderer->set_scene(scene, {});
  EXPECT_EQ(renderer->part_map(), (std::vector<std::int32_t>{0, no_part, no_part, 1}));
  EXPECT_FALSE(renderer->pick({1.5F, 0.5F}));
  const Pick pick = renderer->pick({1.25F, 1.5F}).value();
  EXPECT_EQ(pick.part, 1);
  EXPECT_LT(length(pick.position - Vec3{0.25F, 2, 0.5F}), 1e-5);
  EXPECT_LT(length(pick.normal - Vec3{0, 1, 0}), 1e-5);
}

TEST(PartChart, GivesEachPartItsColourAndANumber) {
  const Scene scene = scene_of({{level_square({-0.5F, 0, 0}, 1), perfect_mirror()},
                                {level_square({0.5F, 0, 0}, 1), perfect_mirror()}},
                               64);
  const Image chart = render_part_chart(*make_renderer(), scene);
  EXPECT_LT(length(chart.rgb(4, 20) - part_color(0)), 0.01);
  EXPECT_LT(length(chart.rgb(60, 20) - part_color(1)), 0.01);
  EXPECT_GT(length(part_color(0) - part_color(1)), 0.3);
  // Each is island 0 of its object, and a zero has 16 dots.
  EXPECT_EQ(std::ranges::count(chart.values(), 0.0F), 2 * 16 * 3);
}

TEST(Renderer, RefusesWhatItCannotDrawAndKeepsItsScene) {
  const auto renderer = make_renderer();
  EXPECT_THROW(renderer->add_sample({}), RequestError);
  const Scene scene = busy_scene();
  const Image picture = render(*renderer, scene);
  EXPECT_THROW(renderer->set_scene({}, {}), RequestError);
  Scene huge = scene;
  huge.settings.width = huge.settings.height = 1'000'000;
  EXPECT_THROW(renderer->set_scene(huge, {}), LimitError);
  EXPECT_EQ(largest_difference(renderer->image(), picture), 0);
}

TEST(Sequence, StartsAtTheCentreAndIsStratified) {
  for (std::uint32_t stream = 0; stream < 20; ++stream) {
    EXPECT_EQ(sequence_point(0, stream).unit(), grey(0.5F));
    std::set<std::uint32_t> squares;
    std::set<std::uint32_t> layers;
    for (std::uint32_t i = 0; i < 64; ++i) {
      const SequencePoint point = sequence_point(i, stream);
      squares.insert((point.x >> 29) * 8 + (point.y >> 29));
      layers.insert(point.z >> 26);
    }
    EXPECT_EQ(squares.size(), 64);
    EXPECT_EQ(layers.size(), 64);
  }
}

TEST(Benchmark, CountsTheFramesOwnRaysAndMeasuredPixels) {
  // Of four quarters, one is measured, one plain, one empty, and one faces away from the light.
  Scene scene = scene_of({{level_square({-0.5F, 0, -0.5F}, 1), mapped(std::make_shared<Probe>())},
                          {level_square({0.5F, 0, -0.5F}, 1), matte_surface()},
                          {quad({0, 0, 0}, {1, 2, 0}, {0, 0, 1}), matte_surface()}});
  scene.lights = {sun({1, 1, 0})};
  const FrameTimes times = time_frames(scene, 0.01);
  EXPECT_EQ(times.measured_pixel_share, 0.25);
  EXPECT_EQ(times.camera_rays, 32 * 32);
  EXPECT_EQ(times.shadow_rays, 32 * 32 / 2);
  EXPECT_EQ(times.targets.back().name, SimdTarget::scalar().name());
}

}  // namespace
}  // namespace trama::test
