#pragma once

#include <QWidget>
#include <functional>
#include <vector>

#include "trama/capture/directions/direction.h"

namespace trama::viewer {

/// The sky above a sample, seen from the top: the normal is in the middle and the horizon at the
/// rim. It shows the measured directions as dots, and a handle that snaps to them.
class DirectionDisc : public QWidget {
 public:
  DirectionDisc(const QString& name, Direction start, std::function<void()> on_change);

  Direction direction() const { return direction_; }
  bool is_measured() const;
  /// The handle goes to the nearest of them, if they are new.
  void set_measured(const std::vector<Direction>& directions);
  QPointF point_of(Direction direction) const;

 private:
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override { mouseMoveEvent(event); }
  void mouseMoveEvent(QMouseEvent* event) override;
  Direction nearest_measured(QPointF point) const;

  Direction direction_;
  std::vector<Direction> measured_;
  std::function<void()> on_change_;
};

}  // namespace trama::viewer
