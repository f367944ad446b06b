#include <QApplication>
#include <QMimeData>
#include <QMouseEvent>
#include <QPainter>
#include <QWidget>

#include "viewer/document/navigation.h"
#include "viewer/widgets/panels.h"
#include "viewer/widgets/viewport_painting.h"

namespace trama::viewer {
namespace {

/// How near to the divider, in points, a press takes hold of it and not of the picture.
constexpr int divider_reach = 10;
/// The divider stays between these shares of the width, where it can still be gripped.
constexpr double min_split = 0.02;
constexpr double max_split = 0.98;
/// Qt counts 120 for a notch of the wheel, so five notches double the zoom.
constexpr float wheel_per_doubling = 600.0F;
/// The points between picks along a stroke. Fewer picks are quicker, and miss more thin parts.
constexpr int brush_spacing = 3;

/// Turns the pointer's movements over the picture into changes of the session.
class Viewport : public QWidget {
 public:
  explicit Viewport(Workspace& workspace) : session_(workspace.session), opener_(workspace.opener) {
    setObjectName("Viewport");
    setAttribute(Qt::WA_OpaquePaintEvent);
    setMinimumSize(160, 120);
    setMouseTracking(true);
    setAcceptDrops(true);
    setFocusPolicy(Qt::ClickFocus);
    session_.watch(topic::picture | topic::selection, [this] { update(); });
  }

 private:
  enum class Grip { none, click, orbit, pan, brush, light, divider };

  void paintEvent(QPaintEvent* /*event*/) override {
    // A move to a screen with another device pixel ratio sends no resize event.
    report_size();
    QPainter painter(this);
    paint_viewport(painter, session_, size(), split_);
  }

  void resizeEvent(QResizeEvent* /*event*/) override { report_size(); }

  void report_size() {
    session_.set_display([this](Display& display) {
      display.width = static_cast<int>(std::ceil(width() * devicePixelRatio()));
      display.height = static_cast<int>(std::ceil(height() * devicePixelRatio()));
    });
  }

  int light_at(QPointF point) const {
    for (int i = static_cast<int>(session_.scene().lights.size()) - 1; i >= 0; --i) {
      const std::optional<QPointF> handle = light_handle(session_, i, size());
      if (handle && QLineF(*handle, point).length() <= handle_radius + 2) return i;
    }
    return -1;
  }

  Grip grip_at(QPointF point) const {
    if (light_at(point) >= 0) return Grip::light;
    const bool is_on_divider = std::abs(point.x() - split_ * width()) < divider_reach;
    return session_.display().is_split && is_on_divider ? Grip::divider : Grip::click;
  }

  void mousePressEvent(QMouseEvent* event) override {
    if (session_.built() == nullptr || grip_ != Grip::none) return;
    last_ = event->position();
    grip_ = event->button() == Qt::LeftButton ? grip_at(last_) : Grip::pan;
    if (grip_ != Grip::light) return;
    session_.choose_light(light_at(last_));
    session_.document().begin_gesture();
  }

  void mouseMoveEvent(QMouseEvent* event) override {
    const QPointF point = event->position();
    if (grip_ == Grip::none || session_.built() == nullptr) {
      const Grip under = grip_at(point);
      return setCursor(under == Grip::light     ? Qt::OpenHandCursor
                       : under == Grip::divider ? Qt::SplitHCursor
                                                : Qt::ArrowCursor);
    }
    if (grip_ == Grip::click) {
      if ((point - last_).manhattanLength() < QApplication::startDragDistance() / 2.0) return;
      grip_ = event->modifiers().testFlag(Qt::ControlModifier) ? Grip::brush
              : event->modifiers().testFlag(Qt::ShiftModifier) ? Grip::pan
                                                               : Grip::orbit;
    }
    const Vec2 drag = place_at(point, size()) - place_at(last_, size());
    const QLineF stroke(last_, point);
    last_ = point;
    switch (grip_) {
      case Grip::brush:
        return brush(stroke);
      case Grip::orbit:
        return move_camera(orbited(session_.camera(), drag));
      case Grip::pan:
        return move_camera(panned(session_.camera(), drag));
      case Grip::light:
        return move_light(place_at(point, size()));
      case Grip::divider:
        split_ = std::clamp(point.x() / width(), min_split, max_split);
        return update();
      case Grip::none:
      case Grip::click:
        return;
    }
  }

  void mouseReleaseEvent(QMouseEvent* event) override {
    if (event->buttons() != Qt::NoButton) return;
    if (grip_ == Grip::light) session_.document().end_gesture();
    if (grip_ == Grip::click) click(*event, false);
    grip_ = Grip::none;
  }

  void mouseDoubleClickEvent(QMouseEvent* event) override {
    const bool is_plain = event->button() == Qt::LeftButton && event->modifiers() == Qt::NoModifier;
    if (is_plain && grip_at(event->position()) == Grip::click) return click(*event, true);
    mousePressEvent(event);
  }

  void wheelEvent(QWheelEvent* event) override {
    zoom(std::exp2(event->angleDelta().y() / wheel_per_doubling), event->position());
  }

  bool event(QEvent* event) override {
    if (event->type() != QEvent::NativeGesture) return QWidget::event(event);
    const auto* gesture = static_cast<QNativeGestureEvent*>(event);
    if (gesture->gestureType() == Qt::ZoomNativeGesture)
      zoom(std::exp(static_cast<float>(gesture->value())), gesture->position());
    return true;
  }

  void zoom(float factor, QPointF point) {
    if (session_.built() == nullptr || factor == 1) return;
    move_camera(
        zoomed(session_.camera(), factor, place_at(point, size()), session_.built()->subject()));
  }

  void move_camera(const Camera& camera) { session_.document().move_camera(fixed(camera)); }

  void move_light(Vec2 place) {
    if (session_.light() < 0) return;
    const Camera camera = session_.camera();
    session_.change("Move a Lamp", [&](SceneDescription& scene) {
      Vec3& position = scene.lights[session_.light()].light.position;
      // A lamp that was behind the camera comes in front of it.
      const float min_depth = 0.2F * depth_of(camera, camera.target);
      position = unproject(camera, place, std::max(depth_of(camera, position), min_depth));
    });
  }

  void pick(QPointF point, const std::function<void(const Parts&)>& then) {
    const Vec2 place{static_cast<float>(point.x() / width()),
                     static_cast<float>(point.y() / height())};
    session_.render_thread().pick(place, [=, this](const std::optional<Pick>& hit) {
      then(hit && hit->part < session_.assignments().size() ? Parts{hit->part} : Parts());
    });
  }

  void click(const QMouseEvent& event, bool takes_all_alike) {
    const bool toggles = event.modifiers().testAnyFlags(Qt::ShiftModifier | Qt::ControlModifier);
    pick(event.position(), [=, this](Parts parts) {
      if (takes_all_alike && !parts.empty() && parts[0] != session_.built()->floor())
        parts = session_.parts_with(session_.assignments()[parts[0]].material);
      if (!toggles) return session_.select(parts);
      Parts toggled;
      std::ranges::set_symmetric_difference(session_.selection(), parts, back_inserter(toggled));
      session_.select(toggled);
    });
  }

  /// Adds the parts along a stroke to the selection.
  void brush(const QLineF& stroke) {
    const int steps = 1 + static_cast<int>(stroke.length() / brush_spacing);
    for (int step = 0; step <= steps; ++step) {
      pick(stroke.pointAt(1.0 * step / steps), [this](Parts parts) {
        if (parts.empty() || parts[0] == session_.built()->floor()) return;
        parts.insert(parts.end(), session_.selection().begin(), session_.selection().end());
        session_.select(parts);
      });
    }
  }

  /// What a drop would cover: the part under it, the selection if that holds it, or all with Shift.
  void find_target(const QDropEvent& event, const std::function<void(const Parts&)>& then) {
    const bool takes_all = event.modifiers().testFlag(Qt::ShiftModifier);
    pick(event.position(), [=, this](const Parts& hit) {
      const bool is_selected = !hit.empty() && std::ranges::includes(session_.selection(), hit);
      then(takes_all ? session_.all_parts() : is_selected ? session_.selection() : hit);
    });
  }

  void show_target(const Parts& parts) {
    session_.set_display([&](Display& display) { display.drop_target = parts; });
  }

  void dragEnterEvent(QDragEnterEvent* event) override {
    const std::vector<std::string> paths = dropped_paths(*event->mimeData());
    const bool is_from_shelf = event->mimeData()->hasFormat(material_mime_type);
    if (paths.empty() && !is_from_shelf) return;
    holds_material_ = is_from_shelf || std::ranges::all_of(paths, is_material_or_capture);
    if (holds_material_)
      session_.tell("Drop it on a part, or hold Shift to cover the whole model.");
    accept_as_copy(*event);
  }

  void dragMoveEvent(QDragMoveEvent* event) override {
    accept_as_copy(*event);
    if (!holds_material_) return;
    find_target(*event, [this](const Parts& parts) {
      if (holds_material_) show_target(parts);
    });
  }

  void dragLeaveEvent(QDragLeaveEvent* /*event*/) override {
    holds_material_ = false;
    show_target({});
    session_.tell("");
  }

  void dropEvent(QDropEvent* event) override {
    accept_as_copy(*event);
    dragLeaveEvent(nullptr);
    const std::vector<std::string> paths = dropped_paths(*event->mimeData());
    const std::string name = event->mimeData()->data(material_mime_type).toStdString();
    find_target(*event, [=, this](const Parts& parts) {
      if (!paths.empty()) return opener_.open(paths, parts);
      if (!name.empty() && !session_.scene().materials.contains(name)) return;
      session_.assign("Put On a Material", parts, [&](Assignment& to) { to.material = name; });
      session_.choose_material(name);
    });
  }

  /// With Shift, the proposed action is a move, after which a file manager may delete the file.
  static void accept_as_copy(QDropEvent& event) {
    event.setDropAction(Qt::CopyAction);
    event.accept();
  }

  Session& session_;
  Opener& opener_;
  Grip grip_ = Grip::none;
  QPointF last_;
  double split_ = 0.5;
  bool holds_material_ = false;
};

}  // namespace

QWidget* make_viewport(Workspace& workspace) { return new Viewport(workspace); }

}  // namespace trama::viewer
