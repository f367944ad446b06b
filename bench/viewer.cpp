// Times the viewer's real window on a scene file, beside `trama bench`'s frame of the same scene:
//
//     cmake --build build/release --target bench_viewer
//     xvfb-run -a -s "-screen 0 1920x1200x24" build/release/bin/bench_viewer SCENE.toml
//
// The viewport takes the size that the scene file gives, and keeps full quality while it moves.
#include <fmt/core.h>

#include <QApplication>
#include <QMouseEvent>
#include <QTemporaryDir>
#include <QTimer>
#include <chrono>

#include "trama/core/error.h"
#include "trama/render/benchmark.h"
#include "trama/scene/scene_file.h"
#include "viewer/widgets/main_window.h"
#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

double now_ms() {
  const auto time = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration<double, std::milli>(time).count();
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

/// Watches what the viewport paints.
class Bench : public QObject {
 public:
  Bench(Session& session, QWidget& viewport) : session_(session), viewport_(viewport) {
    viewport.installEventFilter(this);
  }

  void wait_until(const std::function<bool()>& is_done) const {
    while (!is_done()) {
      if (session_.has_failed()) throw RequestError("", "the scene cannot be drawn", "");
      QApplication::processEvents(QEventLoop::WaitForMoreEvents);
    }
  }

  /// The time from each new view on the screen to the next, while a mouse that reports 500 times a
  /// second rocks the camera by a few degrees.
  double orbit_frame_ms(double duration_ms) {
    const QPointF middle = viewport_.rect().center();
    const auto send = [&](QEvent::Type type, QPointF point, Qt::MouseButtons held) {
      QMouseEvent event(type, point, point, Qt::LeftButton, held, {});
      QApplication::sendEvent(&viewport_, &event);
    };
    send(QEvent::MouseButtonPress, middle, Qt::LeftButton);
    QTimer mouse;
    mouse.setTimerType(Qt::PreciseTimer);
    connect(&mouse, &QTimer::timeout, [&] {
      send(QEvent::MouseMove, middle + QPointF(12 * std::sin(now_ms() / 60), 0), Qt::LeftButton);
    });
    mouse.start(2);
    const int first = views_painted_;
    wait_until([&] { return views_painted_ > first + 3; });
    const double start = now_ms();
    const int before = views_painted_;
    wait_until([&] { return now_ms() > start + duration_ms; });
    const double frame_ms = (now_ms() - start) / std::max(views_painted_ - before, 1);
    send(QEvent::MouseButtonRelease, middle, {});
    session_.document().undo();
    return frame_ms;
  }

  /// From a change of the document, made while the picture refines, until it has been painted.
  double edit_ms(const std::string& edit) {
    const double start = now_ms();
    session_.change("Edit", [&](SceneDescription& scene) {
      set_edit(scene, session_.material(), parse_edit(edit));
    });
    wait_until(
        [&] { return session_.is_picture_current() && painted_ == session_.picture()->view; });
    return now_ms() - start;
  }

  void settle() const {
    wait_until([&] {
      return session_.is_picture_current() && session_.picture()->is_finished &&
             session_.swatches().find(session_.material()) && session_.swatches().is_idle();
    });
  }

 private:
  bool eventFilter(QObject* /*watched*/, QEvent* event) override {
    if (event->type() == QEvent::Paint && session_.picture() &&
        painted_ != session_.picture()->view) {
      painted_ = session_.picture()->view;
      ++views_painted_;
    }
    return false;
  }

  Session& session_;
  QWidget& viewport_;
  ViewPtr painted_;
  int views_painted_ = 0;
};

void run(const std::string& path) {
  const SceneDescription description = read_scene_file(path);
  const Scene scene = build_scene(description);
  if (std::ranges::none_of(scene.surfaces, [](const auto& s) { return has_mapped_material(*s); }))
    throw RequestError(path, "the scene has no measured material to edit", "Give it one");
  const QTemporaryDir folder;
  Workspace workspace({folder.path().toStdString(), Device::cpu});
  Session& session = workspace.session;
  MainWindow window(workspace);
  auto& viewport = *window.findChild<QWidget*>("Viewport");
  viewport.setFixedSize(scene.settings.width, scene.settings.height);
  session.set_display([](Display& display) { display.held_rate = 0; });
  session.document().reset(description, "");
  window.show();
  Bench bench(session, viewport);

  // The measurements take turns, so that other work on the machine slows them alike.
  std::map<std::string, std::vector<double>> times;
  for (int round = 0; round < 5; ++round) {
    bench.settle();
    times["bench"].push_back(time_frames(scene, 1).targets[0].frame_ms);
    times["window"].push_back(bench.orbit_frame_ms(800));
    bench.settle();
    const bool has_gloss =
        traits(EditKind::gloss)
            .suits(session.swatches().find(session.material())->material->info().model);
    for (int i = 0; i < 5; ++i) {
      const int step = 5 * round + i;
      times["colour"].push_back(bench.edit_ms(fmt::format("recolor=#{:02x}4030", 100 + 4 * step)));
      if (has_gloss)
        times["gloss"].push_back(bench.edit_ms(fmt::format("gloss=1.{:02}", step + 1)));
    }
    session.document().reset(description, "");
  }
  const double frame_ms = median(times["bench"]);
  fmt::print("{} x {} pixels, {}\n", session.picture()->width, session.picture()->height,
             session.picture()->device);
  fmt::print("trama bench   {:7.2f} ms a frame\n", frame_ms);
  fmt::print("in the window {:7.2f} ms a frame: {:.0f} % of that frame rate\n",
             median(times["window"]), 100 * frame_ms / median(times["window"]));
  for (const char* edit : {"colour", "gloss"}) {
    if (!times.contains(edit)) continue;
    fmt::print("{:<6} edit   {:7.2f} ms: {:.2f} frame times, and at worst {:.2f}\n", edit,
               median(times[edit]), median(times[edit]) / frame_ms,
               std::ranges::max(times[edit]) / frame_ms);
  }
}

}  // namespace
}  // namespace trama::viewer

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: bench_viewer SCENE.toml\n", stderr);
    return 2;
  }
  try {
    const QApplication application(argc, argv);
    trama::viewer::apply_theme();
    trama::viewer::run(argv[1]);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "bench_viewer: %s\n", error.what());
    return 1;
  }
}
