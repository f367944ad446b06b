// Progressive rendering for the viewport. The interface leaves its newest view in a mailbox. This
// thread draws drafts while the view moves, and adds samples at full quality once it rests.
#include "viewer/engine/render_thread.h"

#include <utility>

#include "trama/core/error.h"
#include "trama/core/parallel.h"

namespace trama::viewer {
namespace {

using namespace std::chrono_literals;

/// How long the view must rest before a draft gives way to full quality.
constexpr auto rest_time = 120ms;
/// Later samples change the picture too little to be worth showing more often.
constexpr auto refresh_interval = 60ms;

/// The scene as far as the samples depend on it. Exposure and tone map are applied afterwards.
SceneDescription sampled_scene(SceneDescription scene, const View& view) {
  scene.settings.width = view.width;
  scene.settings.height = view.height;
  scene.settings.exposure = 0;
  scene.settings.tone_map = {};
  return scene;
}

/// Only the CPU draws false colours.
Device device_for(const View& view, Device wanted) {
  return view.material_view == MaterialView::shaded ? wanted : Device::cpu;
}

bool moves(const SceneDescription& from, const SceneDescription& to) {
  return from.objects == to.objects && (from.camera != to.camera || from.lights != to.lights ||
                                        from.environment != to.environment);
}

}  // namespace

RenderThread::RenderThread(Post post, Device device, int threads, Callbacks callbacks)
    : post_(std::move(post)), device_(device), callbacks_(std::move(callbacks)) {
  const auto on_warning = [this](std::string_view message) {
    post_([this, text = std::string(message)] { callbacks_.on_warning(text); });
  };
  uninterrupted_ = Progress({{}, on_warning, [this] { return stops_.load(); }});
  interruptible_ = Progress({{}, on_warning, [this] { return has_mail_.load(); }});
  thread_ = std::thread([this, threads] { with_threads(threads, [this] { run(); }); });
}

RenderThread::~RenderThread() {
  send([this](Mail&) { stops_ = true; });
  thread_.join();
}

void RenderThread::send(const std::function<void(Mail&)>& write) {
  {
    const std::scoped_lock lock(mutex_);
    write(mail_);
    has_mail_ = true;
  }
  wake_.notify_one();
}

void RenderThread::show(ViewPtr view) {
  send([&](Mail& mail) { mail.view = std::move(view); });
}

void RenderThread::adopt(std::shared_ptr<SceneBuilder> builder) {
  send([&](Mail& mail) { mail.builder = std::move(builder); });
}

void RenderThread::pick(Vec2 place, Picked then) {
  send([&](Mail& mail) { mail.picks.emplace_back(place, std::move(then)); });
}

bool RenderThread::wants_sample() const {
  return !has_failed_ && (after_.wants_sample() || before_.wants_sample());
}

void RenderThread::run() {
  for (;;) {
    std::unique_lock lock(mutex_);
    const auto has_mail = [this] { return has_mail_.load(); };
    bool has_rested = false;
    if (!wants_sample()) {
      if (after_.quality() == Quality{} || has_failed_) {
        wake_.wait(lock, has_mail);
      } else {
        has_rested = !wake_.wait_for(lock, rest_time, has_mail);
      }
    }
    if (stops_) return;
    const Mail mail = std::exchange(mail_, {});
    has_mail_ = false;
    lock.unlock();

    const Clock::time_point start = Clock::now();
    try {
      // A click refers to the picture that the user saw, so it is answered before a new view.
      for (const auto& [place, then] : mail.picks) answer(place, then);
      if (mail.builder) builder_ = mail.builder;
      if (mail.view) apply_view(mail.view);
      if (has_rested) set_quality({});
      if (view_ && !has_failed_) advance(start);
    } catch (const Cancelled&) {
      continue;
    } catch (const std::exception&) {
      has_failed_ = true;
      post_([this, view = mail.view ? mail.view : view_, text = current_error()] {
        callbacks_.on_failure(view, text);
      });
    }
  }
}

void RenderThread::apply_view(const ViewPtr& view) {
  // After a failure, the canvases may hold any mixture of two views.
  const ViewPtr former = has_failed_ ? nullptr : view_;
  has_failed_ = false;
  if (view->scene.objects.empty()) {
    after_ = {};
    before_ = {};
    view_ = nullptr;
    return;
  }
  const bool is_alike = former && former->material_view == view->material_view;
  const Quality quality =
      former && moves(former->scene, view->scene) ? pacer_.choose(view->held_rate) : Quality{};
  const Device device = device_for(*view, device_);
  const auto restart = [&](Canvas& canvas, const SceneDescription& description, Quality wanted) {
    Scene scene = builder_->build(description, uninterrupted_);
    canvas.show(false_colors_.apply(scene, view->material_view, uninterrupted_), wanted, device,
                uninterrupted_);
    return scene;
  };
  if (const SceneDescription now = sampled_scene(view->scene, *view);
      !is_alike || now != sampled_scene(former->scene, *former)) {
    built_ = restart(after_, now, quality);
  }
  if (!view->before) {
    before_ = {};
  } else if (const SceneDescription now = sampled_scene(*view->before, *view);
             !is_alike || !former->before || now != sampled_scene(*former->before, *former) ||
             before_.quality() != after_.quality()) {
    restart(before_, now, after_.quality());
  }
  view_ = view;
  has_unpublished_change_ = true;
}

void RenderThread::set_quality(Quality quality) {
  const Device device = device_for(*view_, device_);
  for (Canvas* canvas : {&after_, &before_}) {
    if (canvas->has_scene()) canvas->show(canvas->scene(), quality, device, uninterrupted_);
  }
  has_unpublished_change_ = true;
}

void RenderThread::advance(Clock::time_point start) {
  const auto is_blank = [](const Canvas& canvas) {
    return canvas.has_scene() && canvas.renderer().sample_count() == 0;
  };
  const bool is_first = is_blank(after_);
  const Clock::time_point sampling = Clock::now();
  bool has_sampled = false;
  for (Canvas* canvas : {&after_, &before_}) {
    // A first sample is never interrupted, or a user who keeps dragging would see nothing. A change
    // that has not been published is shown before any later sample is taken.
    if (!is_blank(*canvas) && (has_unpublished_change_ || !canvas->wants_sample())) continue;
    canvas->add_sample(is_blank(*canvas) ? uninterrupted_ : interruptible_);
    has_sampled = true;
  }
  const auto seconds_since = [](Clock::time_point then) {
    return std::chrono::duration<double>(Clock::now() - then).count();
  };
  if (has_sampled) frame_s_ = seconds_since(start);
  if (has_unpublished_change_ ||
      (has_sampled && (!wants_sample() || Clock::now() > published_ + refresh_interval)))
    publish();
  if (is_first) pacer_.record(after_.quality(), seconds_since(sampling));
}

void RenderThread::publish() {
  const Tone tone = tone_of(view_->scene.settings);
  const bool is_draft = after_.quality() != Quality{};
  PicturePtr picture = std::make_shared<const Picture>(
      Picture{.view = view_,
              .scene = built_,
              .width = after_.width(),
              .height = after_.height(),
              .rgba = after_.pixels(tone, view_->outlined),
              .before_rgba = before_.has_scene() ? before_.pixels(tone, {}) : Bytes(),
              .samples = after_.renderer().sample_count(),
              .wanted_samples = after_.wanted_samples(),
              .is_draft = is_draft,
              .is_finished = !is_draft && !wants_sample(),
              .frame_s = frame_s_,
              .device = after_.renderer().device_name()});
  has_unpublished_change_ = false;
  published_ = Clock::now();
  {
    // An interface that falls behind gets only the newest.
    const std::scoped_lock lock(mutex_);
    if (std::exchange(unseen_, std::move(picture))) return;
  }
  post_([this] {
    std::unique_lock lock(mutex_);
    const PicturePtr newest = std::exchange(unseen_, nullptr);
    lock.unlock();
    callbacks_.on_picture(newest);
  });
}

void RenderThread::answer(Vec2 place, const Picked& then) const {
  std::optional<Pick> found;
  if (after_.has_scene())
    found = after_.renderer().pick({place.x * after_.width(), place.y * after_.height()});
  post_([then, found] { then(found); });
}

}  // namespace trama::viewer
