#include <gtest/gtest.h>

#include <atomic>

#include "support/errors.h"
#include "support/warnings.h"
#include "trama/capture/function_capture.h"
#include "trama/capture/reduced_capture.h"
#include "trama/core/cancellation_scope.h"
#include "trama/core/parallel.h"
#include "trama/fit/fit_plan.h"

namespace trama {
namespace {

/// 48 JPEGs from one view.
CaptureInfo camera_info(int width, int height) {
  std::vector<Direction> lights(48);
  for (int i = 0; i < 48; ++i) lights[i] = {15.0F + 16 * (i % 4), 7.5F * i};
  CaptureInfo info = full_grid_info("camera.lp", width, height, lights, {{0, 0}});
  info.decoding_bytes = 9 * info.texel_count();
  return info;
}

TEST(FitPlan, LeavesACaptureThatFitsAlone) {
  for (const ModelTraits& model : all_models()) {
    test::Warnings warnings;
    const FitPlan plan =
        plan_fit(camera_info(1280, 960), {.model = model.model}, warnings.progress);
    EXPECT_EQ(plan.max_side, 0);
    EXPECT_EQ(plan.components, -1);
    EXPECT_FALSE(plan.is_limited);
    EXPECT_EQ(warnings.text, "");
  }
}

TEST(FitPlan, ReducesALargeCaptureAndNamesTheMemoryThatKeepsItWhole) {
  const CaptureInfo info = camera_info(4000, 3000);
  for (const ModelTraits& model : all_models()) {
    test::Warnings warnings;
    const FitPlan plan = plan_fit(info, {.model = model.model}, warnings.progress);
    EXPECT_TRUE(plan.is_limited);
    EXPECT_CONTAINS(warnings.text, "from 4000 x 3000 to " + std::to_string(plan.max_side));
    EXPECT_CONTAINS(warnings.text, "--max-side");

    const double gigabytes = std::stod(warnings.text.substr(warnings.text.find("--memory ") + 9));
    const auto named = static_cast<std::uint64_t>(gigabytes * 1e9);
    EXPECT_FALSE(plan_fit(info, {.model = model.model, .memory_bytes = named}).is_limited);
  }
}

TEST(FitPlan, KeepsTheSideThatTheUserChoseAtTheCostOfComponents) {
  for (const int height : {3000, 4000}) {
    const CaptureInfo info = reduced_info(camera_info(4000, height), 2048);
    for (const ModelTraits& model : all_models())
      EXPECT_EQ(plan_fit(info, {.model = model.model}).max_side, 0) << model.name;

    test::Warnings warnings;
    EXPECT_LT(plan_fit(info, {}, warnings.progress).components, 96);
    EXPECT_CONTAINS(warnings.text, "components instead of 96");
    const FitPlan with_components = plan_fit(info, {.components = 96});
    EXPECT_EQ(with_components.components, 96);
    EXPECT_GT(with_components.max_side, 0);
  }
}

TEST(FitPlan, DecodesFewerPhotographsAtOnceWhereEachIsLarge) {
  const CaptureInfo info = camera_info(12'000, 9000);
  const FitPlan plan = plan_fit(info, {});
  EXPECT_LE(plan.threads * info.decoding_bytes, FitOptions().memory_bytes);
  EXPECT_CONTAINS(
      test::error_of<RequestError>([&] { plan_fit(info, {.memory_bytes = 500'000'000}); }),
      "Use --memory");
}

TEST(CancellationScope, StopsLoopsThatHaveNoProgressOnlyWhileItLives) {
  std::atomic<int> calls = 0;
  const auto loop = [&] { parallel_for(100, [&](std::size_t) { ++calls; }); };
  {
    const CancellationScope scope(Progress({.is_cancelled = [] { return true; }}));
    EXPECT_THROW(loop(), Cancelled);
  }
  EXPECT_EQ(calls, 0);
  loop();
  EXPECT_EQ(calls, 100);
}

}  // namespace
}  // namespace trama
