#pragma once

#include <chrono>

#include "trama/export/false_colors.h"
#include "trama/scene/build_scene.h"
#include "viewer/engine/canvas.h"
#include "viewer/engine/job_queue.h"

namespace trama::viewer {

/// All that decides what the viewport shows.
struct View {
  /// Without objects, nothing is drawn.
  SceneDescription scene;
  /// The other side of a before/after split.
  std::optional<SceneDescription> before;
  /// These take the place of the scene's own.
  int width = 1;
  int height = 1;
  std::vector<std::uint32_t> outlined;
  MaterialView material_view = MaterialView::shaded;
  /// The frames a second to hold while the camera or the light moves. 0 keeps full quality.
  float held_rate = 0;
};
using ViewPtr = std::shared_ptr<const View>;

struct Picture {
  ViewPtr view;
  /// What was built of it, in its true colours.
  Scene scene;
  /// Less than the view's, in a draft.
  int width = 0;
  int height = 0;
  Bytes rgba;
  /// Empty without a split.
  Bytes before_rgba;
  int samples = 0;
  int wanted_samples = 0;
  bool is_draft = false;
  /// No more will come of this view.
  bool is_finished = false;
  /// The time that its last sample took, with all the work around it.
  double frame_s = 0;
  std::string device;
};
using PicturePtr = std::shared_ptr<const Picture>;

/// Builds and draws the newest view on a thread of its own, refines it, and then sleeps. All its
/// functions return at once. What it has posted must not run after it is destroyed.
class RenderThread {
 public:
  /// They run through `post`.
  struct Callbacks {
    std::function<void(const PicturePtr&)> on_picture;
    std::function<void(const ViewPtr&, const std::string& message)> on_failure;
    std::function<void(const std::string& message)> on_warning;
  };
  using Picked = std::function<void(const std::optional<Pick>&)>;

  RenderThread(Post post, Device device, int threads, Callbacks callbacks);
  ~RenderThread();

  /// A new exposure, tone map or outline keeps the samples.
  void show(ViewPtr view);
  /// Builds later views with a builder that has loaded their files already.
  void adopt(std::shared_ptr<SceneBuilder> builder);
  /// `place` runs from (0, 0) at the picture's top left to (1, 1).
  void pick(Vec2 place, Picked then);

 private:
  using Clock = std::chrono::steady_clock;
  struct Mail {
    ViewPtr view;
    std::shared_ptr<SceneBuilder> builder;
    std::vector<std::pair<Vec2, Picked>> picks;
  };

  void send(const std::function<void(Mail&)>& write);
  void run();
  bool wants_sample() const;
  void apply_view(const ViewPtr& view);
  void set_quality(Quality quality);
  void advance(Clock::time_point start);
  void publish();
  void answer(Vec2 place, const Picked& then) const;

  const Post post_;
  const Device device_;
  const Callbacks callbacks_;

  std::mutex mutex_;
  std::condition_variable wake_;
  Mail mail_;
  PicturePtr unseen_;
  std::atomic<bool> has_mail_ = false;
  std::atomic<bool> stops_ = false;

  // Only the thread itself touches these.
  /// The first is cancelled only when the thread stops, and the second by any mail.
  Progress uninterrupted_;
  Progress interruptible_;
  std::shared_ptr<SceneBuilder> builder_ = std::make_shared<SceneBuilder>();
  FalseColors false_colors_;
  FramePacer pacer_;
  ViewPtr view_;
  Scene built_;
  Canvas after_;
  Canvas before_;
  bool has_failed_ = false;
  bool has_unpublished_change_ = false;
  double frame_s_ = 0;
  Clock::time_point published_;

  std::thread thread_;
};

}  // namespace trama::viewer
