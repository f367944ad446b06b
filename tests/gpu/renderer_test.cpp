// The Renderer's contract on the GPU, and the device's limits.
#include "gpu/rig.h"
#include "render/scenes.h"
#include "support/errors.h"
#include "trama/material/edits/editing.h"

namespace trama::test {
namespace {

Scene lit_ball(int side = 32, const SurfacePtr& surface = matte_surface()) {
  Scene scene = scene_of({{sphere({0.2F, 0.6F, 0}, 0.4F), surface},
                          {level_square({}, 1.8F), matte_surface({0.8F, 0.4F, 0.2F})}},
                         side);
  scene.lights = {{.position = {1, 2, 0.5F}, .intensity = grey(4), .radius = 0.3F}};
  scene.settings.samples = 2;
  return scene;
}

TEST_P(OnBothPaths, ValidationLayersSpeakWhenThereIsCause) {
  std::string heard;
  gpu::GpuOptions options = validated(GetParam());
  options.validator = [&](std::string_view message) { heard += message; };
  const gpu::Context context(options);
  context.create(context.api().vkCreateBuffer, context.api().vkDestroyBuffer,
                 {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = 16, .usage = 0});
  EXPECT_CONTAINS(heard, "VUID-VkBufferCreateInfo-");
}

TEST_P(OnBothPaths, MatteSquareShowsTheCosineOfItsLight) {
  Scene scene = scene_of({{level_square({}, 4), matte_surface({0.2F, 0.5F, 1})}}, 13);
  scene.lights = {sun({3, 4, 0})};
  const Image image = render(*gpu, scene);
  for (std::size_t i = 0; i < image.values().size(); ++i) {
    ASSERT_NEAR(image.values()[i], (0.8F * Rgb{0.2F, 0.5F, 1}[i % 3]), 1e-5) << i;
  }
}

TEST_P(OnBothPaths, NoRaySlipsOutOfAClosedBall) {
  Scene scene = scene_of({{sphere({}, 1), unlit_surface(1.0F)}}, 96);
  // Along the axis, where many rays meet edges exactly.
  scene.camera = {.position = {}, .target = {0, 1, 0}, .up = {0, 0, 1}, .fov_deg = 120};
  scene.settings.width = scene.settings.height = 97;
  EXPECT_EQ(std::ranges::min(render(*gpu, scene).values()), 1);
}

TEST_P(OnBothPaths, SceneWithNothingToMeetShowsItsBackground) {
  Scene scene = scene_of({{level_square({}, 4), matte_surface()}}, 8, true);
  Geometry floor_alone = *scene.geometry;
  floor_alone.subject = floor_alone.bounds;
  scene.geometry = std::make_shared<Geometry>(floor_alone);
  scene.floor_catches_shadows = true;
  scene.background = grey(0.25F);
  EXPECT_EQ(mean_color(render(*gpu, scene)), grey(0.25F));
}

TEST_P(OnBothPaths, PickAndPartMapFindWhatTheCameraSees) {
  Scene scene = lit_ball(21);
  gpu->set_scene(scene, {});
  const std::optional<Pick> floor = gpu->pick({2.5F, 3.5F});
  ASSERT_TRUE(floor);
  EXPECT_LT(length(floor->position - ground_point(scene, 2, 3)), 1e-5);
  EXPECT_LT(length(floor->normal - Vec3{0, 1, 0}), 1e-5);
  EXPECT_EQ(scene.geometry->parts[floor->part].object, 1);
  EXPECT_FALSE(gpu->pick({0.2F, 0.2F}));

  const std::unique_ptr<Renderer> cpu = make_renderer({.device = Device::cpu});
  cpu->set_scene(scene, {});
  EXPECT_EQ(gpu->part_map(), cpu->part_map());

  // From below, a one-sided floor is not there.
  const Vec2 under_ball{12.6F, 10.4F};
  scene.camera = {.position = {0, -5, 0}, .up = {0, 0, 1}, .orthographic_height = 2};
  scene.surfaces[floor->part] = make_surface({.double_sided = false});
  gpu->set_scene(scene, {});
  EXPECT_EQ(scene.geometry->parts[gpu->pick(under_ball).value().part].object, 0);
}

TEST_F(OnOnePath, PictureDependsOnNeitherEarlierScenesNorCancelling) {
  const Scene scene = lit_ball(64);
  const Image first = render(*gpu, scene);
  render(*gpu, lit_ball(24, perfect_mirror()));
  EXPECT_EQ(largest_difference(first, render(*gpu, scene)), 0);

  // A new renderer starts with short bands, so this stops within a sample.
  gpu::GpuRenderer fresh(validated(Tracing::traversal));
  fresh.set_scene(scene, {});
  int polls = 0;
  const Progress impatient({.is_cancelled = [&] { return ++polls % 2 == 0; }});
  int cancels = 0;
  while (fresh.sample_count() < 2) {
    cancels += error_of<Cancelled>([&] { fresh.add_sample(impatient); }) != "no error";
  }
  EXPECT_GE(cancels, 2);
  EXPECT_EQ(largest_difference(first, fresh.image()), 0);
}

TEST(BandSize, SettlesOnItsTimeAndShrinksAtOnceForCostlierWork) {
  gpu::BandSize size;
  const auto run_band = [&](double block_seconds) {
    const double seconds = size.blocks() * block_seconds;
    size.learn(size.blocks(), seconds);
    return seconds;
  };
  for (int i = 0; i < 10; ++i) EXPECT_LE(run_band(1e-5), gpu::BandSize::aim_seconds * 1.001);
  EXPECT_NEAR(size.blocks(), 3000, 1);
  size.set_steps(10);
  EXPECT_NEAR(size.blocks(), 300, 1);
  run_band(1e-3);
  EXPECT_NEAR(size.blocks(), 30, 1);
}

TEST_F(OnOnePath, RefusedSceneLeavesTheFormerOne) {
  EXPECT_CONTAINS(error_of<RequestError>([&] { gpu->add_sample({}); }), "no scene");
  Scene scene = lit_ball();
  const Image expected = render(*gpu, scene);
  gpu->set_scene(scene, {});
  gpu->add_sample({});

  Scene other = lit_ball(16, unlit_surface(0.5F));
  other.settings.shadows = SceneSettings::Shadows::maps;
  EXPECT_THROW(gpu->set_scene(other, Progress({.is_cancelled = [] { return true; }})), Cancelled);
  other.surfaces.pop_back();
  EXPECT_THROW(gpu->set_scene(other, {}), RequestError);
  gpu->add_sample({});
  EXPECT_EQ(largest_difference(expected, gpu->image()), 0);
}

TEST_F(OnOnePath, ChangesUploadOnlyWhatChanged) {
  const MeasuredMaterialPtr material = small_material("spmm");
  Scene scene = lit_ball(16, mapped(material));
  const auto bytes_to_draw = [&] {
    const std::uint64_t before = gpu->context().uploaded_bytes();
    render(*gpu, scene);
    return gpu->context().uploaded_bytes() - before;
  };
  EXPECT_GT(bytes_to_draw(), 100'000);
  scene.camera.position.x += 0.1F;
  scene.lights[0].position.z += 0.2F;
  EXPECT_EQ(bytes_to_draw(), 0);
  for (const char* edit : {"recolor=#c0392b", "recolor=#2b39c0"}) {
    const Image before = gpu->image();
    scene.surfaces[0] = mapped(with_edits(material, {load_edit(edit)}));
    EXPECT_LT(bytes_to_draw(), 8'000) << edit;
    EXPECT_GT(largest_difference(before, gpu->image()), 0.01) << edit;
  }
}

TEST_F(OnOnePath, TablesLargerThanADevicesBuffersAreSplit) {
  const Scene scene = lit_ball(48);
  const Image expected = render(*gpu, scene);
  gpu::GpuOptions options = validated(Tracing::traversal);
  // The tree's triangles alone fill more than one such page.
  options.page_bytes = 48 * scene.geometry->triangles.size();
  gpu::GpuRenderer narrow(options);
  EXPECT_LT(largest_difference(expected, render(narrow, scene)), 1e-5);
  EXPECT_GE(narrow.heap().pages().size(), 3);

  Scene huge = scene;
  huge.settings.width = huge.settings.height = 4000;
  EXPECT_CONTAINS(error_of<GpuError>([&] { narrow.set_scene(huge, {}); }), "smaller picture");
}

}  // namespace
}  // namespace trama::test
