#pragma once

#include <gtest/gtest.h>

#include "trama/render/gpu/gpu_renderer.h"

// What the GPU tests share. They run on Mesa's software driver, unless VK_ICD_FILENAMES names one.
namespace trama::test {

enum class Tracing { traversal, ray_queries };

/// Points Vulkan, in this process and its children, to a driver that suits. False if there is none.
bool choose_driver(Tracing tracing);

/// With the validation layers on, and each of their messages a failure of the test.
gpu::GpuOptions validated(Tracing tracing);

/// Of the bytes that both renderers display, alpha included.
double display_psnr_db(const Renderer& a, const Renderer& b, const SceneSettings& settings);

/// Draws the scene on `renderer` and on the CPU, and expects them to agree to 40 dB in a picture
/// that is not flat. Both take the same samples, so a few say as much as a converged picture would.
void expect_as_on_cpu(Renderer& renderer, const Scene& scene, const std::string& name);

/// A fit of 16 x 16 texels, from a few directions.
MeasuredMaterialPtr small_material(const std::string& model);

/// Runs once for each way of tracing.
class OnBothPaths : public testing::TestWithParam<Tracing> {
 protected:
  void SetUp() override;

  std::unique_ptr<gpu::GpuRenderer> gpu;
};

/// For what does not depend on how rays are traced.
class OnOnePath : public testing::Test {
 protected:
  void SetUp() override;

  std::unique_ptr<gpu::GpuRenderer> gpu;
};

}  // namespace trama::test
