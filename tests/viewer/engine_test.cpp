// The threads, without Qt, so that this file also runs under ThreadSanitizer.
#include <gtest/gtest.h>

#include "trama/core/error.h"
#include "viewer/engine/render_thread.h"
#include "viewer/engine/swatches.h"

namespace trama::viewer {
namespace {

/// Stands for the interface's event loop.
class Loop {
 public:
  Post post() {
    return [this](Action action) {
      const std::scoped_lock lock(mutex_);
      actions_.push_back(std::move(action));
      wake_.notify_one();
    };
  }

  void run_until(const std::function<bool()>& is_done) {
    while (!is_done()) {
      std::unique_lock lock(mutex_);
      if (!wake_.wait_for(lock, std::chrono::minutes(1), [this] { return !actions_.empty(); }))
        throw std::runtime_error("nothing more was posted");
      const Action action = std::move(actions_.front());
      actions_.pop_front();
      lock.unlock();
      action();
    }
  }

 private:
  std::mutex mutex_;
  std::condition_variable wake_;
  std::deque<Action> actions_;
};

View ball() {
  View view{.scene = {.objects = {{.shape = Shape::sphere}}}, .width = 40, .height = 32};
  view.scene.assignments = {{.material = add_material(view.scene, "#c0392b")}};
  view.scene.settings.samples = 6;
  return view;
}

class Rendering : public testing::Test {
 protected:
  PicturePtr show(const View& view, bool until_finished = true) {
    const ViewPtr shown = std::make_shared<const View>(view);
    thread.show(shown);
    loop.run_until([&] {
      return picture && picture->view == shown && (picture->is_finished || !until_finished);
    });
    return picture;
  }

  Loop loop;
  PicturePtr picture;
  std::string failure;
  RenderThread thread{loop.post(),
                      Device::cpu,
                      1,
                      {[this](const PicturePtr& newest) { picture = newest; },
                       [this](const ViewPtr&, const std::string& message) { failure = message; },
                       [](const std::string&) {}}};
};

TEST_F(Rendering, ConvergesToTheSamePictureAfterAnyStormOfChanges) {
  const Bytes calm = show(ball())->rgba;
  int answered = 0;
  for (int i = 0; i < 300; ++i) {
    View view = ball();
    view.scene.camera.azimuth_deg = i;
    view.width += i % 7;
    view.held_rate = i % 2 * 1e6F;
    if (i % 3 == 0) view.before = ball().scene;
    if (i % 5 == 0) view.outlined = {0};
    if (i % 11 == 0) view.scene.assignments[0].material = "missing";
    if (i % 13 == 0) view.scene = {};
    if (i % 97 == 0) thread.adopt(std::make_shared<SceneBuilder>());
    thread.show(std::make_shared<const View>(view));
    thread.pick({0.5F, 0.5F}, [&](const auto&) { ++answered; });
    loop.run_until([&] { return answered + i % 4 > i; });
  }
  EXPECT_TRUE(show(ball())->rgba == calm);
  EXPECT_EQ(answered, 300);
  EXPECT_NE(failure.find("missing"), std::string::npos);
}

TEST_F(Rendering, ExposureAndOutlineKeepTheSamplesAndAnyOtherChangeStartsAgain) {
  View view = ball();
  view.scene.settings.samples = 200;
  const Bytes plain = show(view)->rgba;
  view.scene.settings.exposure = 1;
  view.outlined = {0};
  EXPECT_EQ(show(view, false)->samples, 200);
  EXPECT_FALSE(picture->rgba == plain);
  view.scene.environment.intensity = 2;
  view.scene.settings.samples = 1'000'000;
  EXPECT_LT(show(view, false)->samples, 1'000'000);
  EXPECT_FALSE(picture->is_finished);
}

TEST_F(Rendering, DraftsAMoveThatCannotHoldItsRateAndThenRefinesIt) {
  View view = ball();
  view.held_rate = 1e9;
  show(view);
  int drafts = 0;
  // A busy machine may skip a draft, having refined it before this thread looks.
  for (int i = 1; i <= 10; ++i) {
    view.scene.camera.azimuth_deg = i;
    drafts += show(view, false)->is_draft && picture->width < 10 ? 1 : 0;
  }
  EXPECT_GT(drafts, 0);
  loop.run_until([this] { return picture->is_finished; });
  EXPECT_EQ(picture->width, 40);
  EXPECT_EQ(picture->samples, 6);
}

TEST(FramePacer, SettlesOnAQualityThatHoldsTheRateWithoutWastingMuch) {
  for (const double full_s : {0.01, 0.04, 0.1, 0.5}) {
    FramePacer pacer;
    double frame_s = 0;
    for (int frame = 0; frame < 20; ++frame) {
      const Quality quality = pacer.choose(30);
      frame_s = full_s * quality.scale * quality.scale * (quality.components < 0 ? 1 : 0.7);
      pacer.record(quality, frame_s);
    }
    EXPECT_LE(frame_s, 1.0 / 30) << full_s;
    EXPECT_GE(frame_s, std::min(full_s, 0.4 / 30)) << full_s;
  }
}

TEST(JobQueue, RunsInOrderReportsFailuresAndCancels) {
  Loop loop;
  std::string log;
  double fraction = 0;
  JobQueue queue(loop.post(), 1,
                 {.on_progress = [&](const std::string&, double now) { fraction = now; },
                  .on_error = [&](const std::string& title, const std::string&) { log += title; }});
  const auto write = [&](const char* text) {
    return Job{"", [&, text](const Progress&) { return [&, text] { log += text; }; }};
  };
  queue.add(write("a"));
  queue.add({"b", [](const Progress&) -> Action { throw RequestError("", "no", ""); }});
  queue.add({"", [](const Progress& progress) -> Action {
               for (;;) progress.report(0.5);
             }});
  queue.add(write("dropped"));
  loop.run_until([&] { return fraction == 0.5; });
  queue.cancel();
  queue.add(write("c"));
  loop.run_until([&] { return queue.is_idle(); });
  EXPECT_EQ(log, "abc");
}

TEST(Swatches, PictureEachMaterialOnceAndNameTheProblemOfOneThatIsMissing) {
  Loop loop;
  int made = 0;
  Swatches swatches(loop.post(), 1, [&] { ++made; });
  SceneDescription scene = ball().scene;
  scene.materials["lost"] = {.file = "nowhere.trama"};
  swatches.update(scene);
  scene.camera.zoom = 2;
  swatches.update(scene);
  loop.run_until([&] { return swatches.is_idle(); });
  EXPECT_EQ(made, 2);
  EXPECT_NE(swatches.find("lost")->problem.find("nowhere.trama"), std::string::npos);
  const ByteImage& red = swatches.find("#c0392b")->thumbnail;
  const std::uint8_t* middle = &red.rgba[4 * (red.height / 2 * red.width + red.width / 2)];
  EXPECT_GT(middle[0], 2 * middle[2]);
  EXPECT_EQ(red.rgba[3], 0);
}

}  // namespace
}  // namespace trama::viewer
