// Which device draws, and what the user is told.
#include <nlohmann/json.hpp>

#include "gpu/rig.h"
#include "render/scenes.h"
#include "support/errors.h"
#include "support/paths.h"
#include "support/program.h"
#include "trama/render/device_choice.h"

namespace trama::test {
namespace {

/// Draws as the CPU does, and is lost at one of its calls.
class FailingGpu final : public Renderer {
 public:
  explicit FailingGpu(int calls) : calls_left_(calls) {}

  std::string device_name() const override { return "GPU"; }
  void set_scene(const Scene& scene, const Progress& progress) override {
    count_call();
    inner_->set_scene(scene, progress);
  }
  void add_sample(const Progress& progress) override {
    count_call();
    inner_->add_sample(progress);
  }
  int sample_count() const override { return inner_->sample_count(); }
  Image image() const override {
    count_call();
    return inner_->image();
  }
  void display(const Tone& /*tone*/, std::span<std::uint8_t> /*rgba*/) const override {}
  std::optional<Pick> pick(Vec2 /*pixel*/) const override { return {}; }
  std::vector<std::int32_t> part_map() const override { return {}; }

 private:
  void count_call() const {
    if (calls_left_-- == 0) gpu::check(VK_ERROR_DEVICE_LOST);
  }

  std::unique_ptr<Renderer> inner_ = make_cpu_renderer();
  mutable int calls_left_;
};

std::unique_ptr<Renderer> failing_after(int calls, Device device) {
  return with_cpu_in_reserve([&] { return std::make_unique<FailingGpu>(calls); }, {device});
}

Scene soft_shadow() {
  Scene scene = scene_of({{level_square({0, 0.5F, 0}, 0.5F), matte_surface()},
                          {level_square({}, 2), matte_surface()}});
  scene.lights = {{.position = {1, 2, 0}, .radius = 0.5F}};
  scene.settings.samples = 3;
  return scene;
}

struct Warnings {
  std::vector<std::string> all;
  Progress progress{{.on_warning = [this](std::string_view text) { all.emplace_back(text); }}};
};

TEST(DeviceChoice, AutoFinishesOnTheCpuWheneverTheGpuIsLost) {
  const Scene scene = soft_shadow();
  const Image expected = render(*make_renderer({Device::cpu}), scene);
  for (int calls = 0; calls < 5; ++calls) {
    Warnings warnings;
    const auto renderer = failing_after(calls, Device::automatic);
    EXPECT_EQ(largest_difference(expected, render(*renderer, scene, warnings.progress)), 0)
        << calls;
    EXPECT_CONTAINS(renderer->device_name(), "CPU");
    renderer->add_sample(warnings.progress);
    EXPECT_EQ(renderer->sample_count(), 4);
    EXPECT_EQ(warnings.all,
              std::vector<std::string>{"Drawing on the CPU, since the GPU stopped answering."});
  }
}

TEST(DeviceChoice, AGpuThatWasAskedForIsNotReplaced) {
  EXPECT_CONTAINS(error_of<GpuError>([] { render(*failing_after(2, Device::gpu), soft_shadow()); }),
                  "stopped answering");
}

TEST(DeviceChoice, PathTracingGoesToTheCpuWithOneWarningAndPreviewsComeBack) {
  Warnings warnings;
  const auto renderer = failing_after(100, Device::gpu);
  Scene scene = soft_shadow();
  scene.settings.path_tracing = true;
  for (int frame = 0; frame < 2; ++frame) render(*renderer, scene, warnings.progress);
  EXPECT_CONTAINS(renderer->device_name(), "CPU");
  EXPECT_EQ(warnings.all,
            std::vector<std::string>{"Path tracing runs on the CPU, not on the GPU."});
  render(*renderer, soft_shadow());
  EXPECT_EQ(renderer->device_name(), "GPU");
}

TEST_F(OnOnePath, AutoNeverTakesASoftwareDriver) {
  if (list_gpus()[0].kind != GpuInfo::Kind::software) GTEST_SKIP() << "skipped: this GPU is real";
  EXPECT_CONTAINS(error_of<GpuError>([] { make_gpu_renderer(false); }), "only a software driver");
  EXPECT_CONTAINS(make_renderer()->device_name(), "CPU");
  const auto devices = nlohmann::json::parse(run_trama({"devices", "--json"}).out);
  EXPECT_EQ(devices["auto"], "cpu");
  EXPECT_EQ(devices["gpus"][0]["kind"], "software");
}

TEST_F(OnOnePath, CommandsDrawAndTimeOnTheGpu) {
  const ScratchFolder folder;
  const Outcome drawn = run_trama({"render", "sphere", "--device", "gpu", "--resolution", "24x16",
                                   "--spp", "1", "-o", folder / "a.png"});
  EXPECT_EQ(drawn.status, 0) << drawn.err;
  EXPECT_TRUE(exists(folder / "a.png"));
  const Outcome timed = run_trama({"bench", "sphere", "--device", "gpu", "--resolution", "24x16",
                                   "--seconds", "0.01", "--json"});
  const auto figures = nlohmann::json::parse(timed.out);
  EXPECT_CONTAINS(figures["device"].get<std::string>(), "GPU");
  EXPECT_GT(figures["frame_ms"], 0);
}

TEST(DeviceChoice, MissingDriverOrLoaderIsExplained) {
  const ScratchFolder folder;
  folder.write("broken/libvulkan.so.1", "not a library");
  const std::map<std::string, std::string> faults{
      {"VK_ICD_FILENAMES=" + shell_word(folder / "none.json"), "no Vulkan driver"},
      {"LD_LIBRARY_PATH=" + shell_word(folder / "broken"), "libvulkan.so.1"}};
  for (const auto& [setting, cause] : faults) {
    const std::string start = "export " + setting + "; trama ";
    const std::string draw =
        start + "render sphere --resolution 8x8 --spp 1 -o " + shell_word(folder / "a.png");
    const Outcome refused = run_shell(draw + " --device gpu");
    EXPECT_EQ(refused.status, 1);
    EXPECT_CONTAINS(refused.err, cause);
    const Outcome replaced = run_shell(draw + " --device auto");
    EXPECT_EQ(replaced.status, 0);
    EXPECT_CONTAINS(replaced.err, "Drawing on the CPU");
    const Outcome listed = run_shell(start + "devices");
    EXPECT_EQ(listed.status, 0);
    EXPECT_CONTAINS(listed.out, cause);
  }
}

}  // namespace
}  // namespace trama::test
