#include "gpu/rig.h"

#include <glob.h>

#include <cstdlib>
#include <set>

#include "support/paths.h"
#include "trama/fit/fit.h"
#include "trama/synth/virtual_capture.h"

namespace trama::test {
namespace {

std::string first_match(const std::string& pattern) {
  glob_t found{};
  std::string path = glob(pattern.c_str(), 0, nullptr, &found) == 0 ? found.gl_pathv[0] : "";
  globfree(&found);
  return path;
}

std::vector<std::uint8_t> displayed(const Renderer& renderer, const SceneSettings& settings) {
  std::vector<std::uint8_t> bytes(4 * settings.width * settings.height);
  renderer.display(tone_of(settings), bytes);
  return bytes;
}

}  // namespace

bool choose_driver(Tracing tracing) {
  static const bool is_given = std::getenv("VK_ICD_FILENAMES") != nullptr;
  const std::string fetched = source_path("build/ray-query-driver/icd.json");
  const bool takes_fetched = !is_given && tracing == Tracing::ray_queries && exists(fetched);
  if (!is_given) {
    const std::string path = takes_fetched ? fetched : first_match("/usr/share/vulkan/icd.d/lvp_*");
    if (path.empty()) return false;
    setenv("VK_ICD_FILENAMES", path.c_str(), 1);
  }
  return tracing == Tracing::traversal || takes_fetched || list_gpus()[0].has_ray_queries;
}

gpu::GpuOptions validated(Tracing tracing) {
  return {.accepts_software = true,
          .allows_ray_queries = tracing == Tracing::ray_queries,
          .validator = [](std::string_view message) { ADD_FAILURE() << message; }};
}

double display_psnr_db(const Renderer& a, const Renderer& b, const SceneSettings& settings) {
  const auto first = displayed(a, settings);
  const auto second = displayed(b, settings);
  const std::size_t channels = settings.transparent_background ? 4 : 3;
  double sum = 0;
  for (std::size_t i = 0; i < first.size(); ++i) sum += square((first[i] - second[i]) / 255.0F);
  return -10 * std::log10(std::max(sum / (first.size() * channels / 4.0), 1e-10));
}

void expect_as_on_cpu(Renderer& renderer, const Scene& scene, const std::string& name) {
  const std::unique_ptr<Renderer> cpu = make_renderer({.device = Device::cpu});
  render(*cpu, scene);
  render(renderer, scene);
  const double psnr_db = display_psnr_db(renderer, *cpu, scene.settings);
  std::printf("%-28s%6.1f dB\n", name.c_str(), psnr_db);
  EXPECT_GE(psnr_db, 40) << name;
  const auto bytes = displayed(*cpu, scene.settings);
  EXPECT_GT(std::set(bytes.begin(), bytes.end()).size(), 8) << name << " shows nothing";
}

MeasuredMaterialPtr small_material(const std::string& model) {
  const auto capture = make_virtual_capture(
      {.sample = model == "spmm" ? VirtualSample::leather : VirtualSample::corduroy,
       .resolution = 16,
       .lights = some_bonn_directions(16),
       .views = some_bonn_directions(12)});
  return fit(*capture, {.model = parse_model(model)});
}

void OnBothPaths::SetUp() {
  if (!choose_driver(GetParam())) {
    GTEST_SKIP() << "skipped: needs mesa-vulkan-drivers, and scripts/fetch-ray-query-driver";
  }
  gpu = std::make_unique<gpu::GpuRenderer>(validated(GetParam()));
  ASSERT_EQ(gpu->context().adapter().info.has_ray_queries, GetParam() == Tracing::ray_queries);
}

void OnOnePath::SetUp() {
  if (!choose_driver(Tracing::traversal)) GTEST_SKIP() << "skipped: needs mesa-vulkan-drivers";
  gpu = std::make_unique<gpu::GpuRenderer>(validated(Tracing::traversal));
}

INSTANTIATE_TEST_SUITE_P(Gpu, OnBothPaths,
                         testing::Values(Tracing::traversal, Tracing::ray_queries),
                         [](const auto& test) {
                           return test.param == Tracing::traversal ? "Traversal" : "RayQueries";
                         });

}  // namespace trama::test
