#include "viewer/widgets/direction_disc.h"

#include <QMouseEvent>
#include <QPainter>

#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

constexpr double radius = 84;
constexpr QPointF middle(radius + 10, radius + 10);
constexpr double snap_distance = 5;

}  // namespace

DirectionDisc::DirectionDisc(const QString& name, Direction start, std::function<void()> on_change)
    : direction_(start), on_change_(std::move(on_change)) {
  setObjectName(name);
  setFixedSize(2 * static_cast<int>(middle.x()), 2 * static_cast<int>(middle.y()) + 22);
  setCursor(Qt::CrossCursor);
  setToolTip("Drag it over the sample. The middle is straight above, and each dot is a photograph");
}

bool DirectionDisc::is_measured() const { return std::ranges::count(measured_, direction_) > 0; }

void DirectionDisc::set_measured(const std::vector<Direction>& directions) {
  if (directions == measured_) return;
  measured_ = directions;
  direction_ = nearest_measured(point_of(direction_));
  update();
}

QPointF DirectionDisc::point_of(Direction direction) const {
  const float phi = radians(direction.phi_deg);
  return middle + QPointF(std::cos(phi), -std::sin(phi)) * radius * direction.theta_deg / 90;
}

Direction DirectionDisc::nearest_measured(QPointF point) const {
  if (measured_.empty()) return direction_;
  return std::ranges::min(measured_, {},
                          [&](Direction one) { return QLineF(point, point_of(one)).length(); });
}

void DirectionDisc::mouseMoveEvent(QMouseEvent* event) {
  const QLineF spoke(middle, event->position());
  const Direction nearest = nearest_measured(event->position());
  const bool snaps =
      !measured_.empty() && QLineF(event->position(), point_of(nearest)).length() < snap_distance;
  direction_ = snaps ? nearest
                     : Direction{static_cast<float>(std::min(90 * spoke.length() / radius, 88.0)),
                                 static_cast<float>(spoke.angle())};
  update();
  on_change_();
}

void DirectionDisc::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter(this);
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(colors::control);
  painter.setBrush(colors::backdrop);
  for (const double ring : {radius, radius * 2 / 3, radius / 3})
    painter.drawEllipse(middle, ring, ring);
  painter.setPen(Qt::NoPen);
  painter.setBrush(colors::faint);
  for (const Direction one : measured_) painter.drawEllipse(point_of(one), 1.7, 1.7);
  painter.setPen(QPen(colors::accent, 2));
  painter.setBrush(is_measured() ? QBrush(colors::accent) : QBrush());
  painter.drawEllipse(point_of(direction_), 6, 6);
  painter.setPen(colors::text);
  painter.drawText(rect(), Qt::AlignBottom | Qt::AlignHCenter,
                   QString("%1  %2°, %3°")
                       .arg(objectName())
                       .arg(direction_.theta_deg, 0, 'f', 0)
                       .arg(direction_.phi_deg, 0, 'f', 0));
}

}  // namespace trama::viewer
