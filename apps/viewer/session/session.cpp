#include "viewer/session/session.h"

#include <QTimer>
#include <numeric>
#include <utility>

#include "trama/core/error.h"
#include "viewer/session/dialogs.h"

namespace trama::viewer {
namespace {

/// Thumbnails wait for a pause this long, so that they take no time from the picture during a drag.
constexpr int swatch_delay_ms = 150;

}  // namespace

Action delayed(int ms, Action action) {
  const auto timer = std::make_shared<QTimer>();
  timer->setSingleShot(true);
  QObject::connect(timer.get(), &QTimer::timeout, std::move(action));
  return [timer, ms] { timer->start(ms); };
}

Session::Session(SessionOptions options)
    : options_(std::move(options)),
      receiver_(std::make_unique<QObject>()),
      update_swatches_soon_(delayed(swatch_delay_ms, [this] { swatches_.update(scene()); })),
      swatches_(post(), options_.threads, [this] { notify(topic::swatches); }),
      render_thread_(
          post(), options_.device, options_.threads,
          {[this](const PicturePtr& picture) { on_picture(picture); },
           [this](const ViewPtr& view, const std::string& why) { on_failure(view, why); },
           [this](const std::string& warning) { tell(warning); }}) {
  document_.on_change = [this](bool only_camera) { on_change(only_camera); };
}

Session::~Session() = default;

Post Session::post() const {
  return [receiver = receiver_.get()](Action action) {
    QMetaObject::invokeMethod(receiver, std::move(action), Qt::QueuedConnection);
  };
}

void Session::watch(unsigned topics, Action action) {
  action();
  watchers_.emplace_back(topics, std::move(action));
}

void Session::notify(unsigned topics) {
  for (const auto& [watched, action] : watchers_) {
    if ((watched & topics) != 0) action();
  }
}

void Session::change(const std::string& name, const Change& apply) {
  try {
    document_.change(name, apply);
  } catch (const Error& error) {
    show_error("That cannot be done.", error.what());
  }
}

void Session::assign(const std::string& name, const Parts& parts,
                     const std::function<void(Assignment&)>& apply) {
  if (built() == nullptr || parts.empty()) return;
  change(name, [&](SceneDescription& changed) { viewer::assign(changed, *built(), parts, apply); });
}

void Session::set_display(const std::function<void(Display&)>& apply) {
  const Display former = display_;
  apply(display_);
  if (display_ == former) return;
  redraw();
  notify(topic::display);
}

const Scene* Session::built() const {
  return picture_ && picture_->view->scene.objects == scene().objects ? &picture_->scene : nullptr;
}

Camera Session::camera() const {
  const CameraDescription& wish = scene().camera;
  if (!wish.position || !wish.target) return picture_->scene.camera;
  return {*wish.position, *wish.target, wish.up, wish.fov_deg, wish.orthographic_height};
}

void Session::select(Parts parts) {
  std::ranges::sort(parts);
  parts.erase(std::unique(parts.begin(), parts.end()), parts.end());
  if (parts == selection_) return;
  selection_ = std::move(parts);
  reconcile();
  redraw();
  notify(topic::selection);
}

Parts Session::all_parts() const {
  Parts parts(built() != nullptr ? built()->floor().value_or(built()->surfaces.size()) : 0);
  std::iota(parts.begin(), parts.end(), 0);
  return parts;
}

Parts Session::parts_with(const std::string& material) const {
  Parts parts = all_parts();
  std::erase_if(parts, [&](std::uint32_t i) {
    return i >= assignments_.size() || assignments_[i].material != material;
  });
  return parts;
}

MeasuredMaterialPtr Session::measured_material() const {
  const SwatchPtr swatch = swatches_.find(material_);
  return swatch && scene().materials.contains(material_) ? swatch->material : nullptr;
}

void Session::choose_material(const std::string& name) {
  material_ = name;
  reconcile();
  notify(topic::selection);
}

int Session::light() const { return std::min(light_, static_cast<int>(scene().lights.size()) - 1); }

void Session::choose_light(int index) {
  light_ = std::max(index, 0);
  notify(topic::selection | topic::lamp);
}

void Session::tell(std::string message) {
  message_ = std::move(message);
  notify(topic::message);
}

void Session::reconcile() {
  assignments_.clear();
  try {
    if (built() != nullptr) assignments_ = assignments_by_part(scene(), *built());
  } catch (const Error&) {
    // The render thread meets the same fault, and reports it.
    assignments_.clear();
  }
  std::erase_if(selection_, [&](std::uint32_t part) { return part >= assignments_.size(); });
  if (!selection_.empty()) {
    material_ = assignments_[selection_.front()].material;
  } else if (!scene().materials.contains(material_)) {
    // The largest part's material is the one most likely to be edited.
    material_.clear();
    float largest = 0;
    for (std::uint32_t i = 0; i < assignments_.size(); ++i) {
      const float area = built()->geometry->parts[i].area;
      if (assignments_[i].material.empty() || i == built()->floor() || area <= largest) continue;
      material_ = assignments_[i].material;
      largest = area;
    }
  }
}

void Session::redraw() {
  View view{.scene = scene(),
            .width = display_.width,
            .height = display_.height,
            .outlined = display_.drop_target.empty() ? selection_ : display_.drop_target,
            .material_view = display_.material_view,
            .held_rate = display_.held_rate};
  if (display_.is_split) {
    view.before = scene();
    for (const auto& entry : scene().materials) clear_edits(*view.before, entry.first);
  }
  view_ = std::make_shared<const View>(std::move(view));
  render_thread_.show(view_);
}

void Session::on_change(bool only_camera) {
  if (only_camera) {
    redraw();
    return notify(topic::camera);
  }
  if (document_.is_empty()) picture_ = nullptr;
  reconcile();
  redraw();
  update_swatches_soon_();
  notify(topic::content | topic::camera | topic::selection);
}

void Session::on_picture(const PicturePtr& picture) {
  if (document_.is_empty()) return;
  const PicturePtr former = std::exchange(picture_, picture);
  const bool is_new = !former || former->scene.geometry != picture->scene.geometry ||
                      !same_content(former->view->scene, picture->view->scene);
  failure_.clear();
  if (is_new) reconcile();
  notify(is_new ? topic::picture | topic::built | topic::selection : topic::picture);
}

void Session::on_failure(const ViewPtr& view, const std::string& message) {
  if (view && !same_content(view->scene, scene())) return;
  const bool is_news = std::exchange(failure_, message) != message;
  // If the scene that was last drawn fails too, one of its files has gone, and no undo can help.
  if (picture_ && !same_content(picture_->view->scene, scene())) document_.retract();
  notify(topic::picture);
  if (is_news) show_error("The scene cannot be shown like this.", message);
}

}  // namespace trama::viewer
