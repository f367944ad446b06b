#include <QIconEngine>
#include <QPainter>
#include <QPainterPath>

#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

/// Strokes on a grid of 24 x 24.
QPainterPath strokes_of(Icon which) {
  QPainterPath path;
  const auto line = [&](const QList<QPointF>& points) { path.addPolygon(QPolygonF(points)); };
  const auto box = [&](double x, double y, double width, double height) {
    path.addRoundedRect(x, y, width, height, 1.5, 1.5);
  };
  switch (which) {
    case Icon::open:
      line({{3, 19}, {3, 5}, {9, 5}, {11, 8}, {19, 8}, {19, 11}});
      line({{3, 19}, {6, 11}, {22, 11}, {19, 19}, {3, 19}});
      break;
    case Icon::save:
      line({{4, 4}, {17, 4}, {20, 7}, {20, 20}, {4, 20}, {4, 4}});
      line({{8, 4}, {8, 9}, {15, 9}, {15, 4}});
      line({{8, 20}, {8, 14}, {16, 14}, {16, 20}});
      break;
    case Icon::undo:
      line({{8, 5}, {4, 9}, {8, 13}});
      line({{4, 9}, {15, 9}});
      path.arcTo(10, 9, 10, 10, 90, -180);
      path.lineTo(10, 19);
      break;
    case Icon::redo:
      return QTransform(-1, 0, 0, 1, 24, 0).map(strokes_of(Icon::undo));
    case Icon::frame:
      for (const double x : {-1, 1}) {
        for (const double y : {-1, 1})
          line({{12 + 8 * x, 12 + 4 * y}, {12 + 8 * x, 12 + 8 * y}, {12 + 4 * x, 12 + 8 * y}});
      }
      path.addEllipse({12, 12}, 3, 3);
      break;
    case Icon::split:
      box(3, 6, 18, 12);
      line({{12, 3}, {12, 21}});
      line({{15, 14.5}, {18, 9.5}});
      break;
    case Icon::light:
      path.addEllipse({12, 12}, 4, 4);
      for (int ray = 0; ray < 8; ++ray) {
        const QPointF way(std::cos(ray * pi / 4), std::sin(ray * pi / 4));
        line({QPointF(12, 12) + 7 * way, QPointF(12, 12) + 9 * way});
      }
      break;
    case Icon::inspect:
      path.addEllipse({10.5, 10.5}, 6.5, 6.5);
      line({{15.5, 15.5}, {20.5, 20.5}});
      break;
    case Icon::picture:
      box(3, 5, 18, 14);
      line({{3, 17}, {9, 11}, {14, 16}, {17, 13}, {21, 17}});
      path.addEllipse({16, 9}, 0.7, 0.7);
      break;
    case Icon::sheet:
      for (const double x : {4.0, 13.5}) {
        for (const double y : {4.0, 13.5}) box(x, y, 6.5, 6.5);
      }
      break;
    case Icon::add:
      line({{12, 6}, {12, 18}});
      line({{6, 12}, {18, 12}});
      break;
    case Icon::close:
      line({{7, 7}, {17, 17}});
      line({{17, 7}, {7, 17}});
      break;
    case Icon::weave:
      // Each thread shows where it passes over another.
      for (int i = 0; i < 16; ++i) {
        const int row = i / 4;
        const QPointF crossing(4.5 + 5 * (i % 4), 4.5 + 5 * row);
        const QPointF half = (i + row) % 2 == 0 ? QPointF(2.3, 0) : QPointF(0, 2.3);
        line({crossing - half, crossing + half});
      }
      break;
  }
  return path;
}

class DrawnIcon : public QIconEngine {
 public:
  DrawnIcon(Icon which, const QColor& color) : which_(which), color_(color) {}

  QIconEngine* clone() const override { return new DrawnIcon(which_, color_); }

  void paint(QPainter* painter, const QRect& box, QIcon::Mode mode, QIcon::State) override {
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->translate(box.topLeft());
    painter->scale(box.width() / 24.0, box.height() / 24.0);
    painter->strokePath(strokes_of(which_), QPen(mode == QIcon::Disabled ? colors::line : color_,
                                                 1.6, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter->restore();
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
    QPixmap drawn(size);
    drawn.fill(Qt::transparent);
    QPainter painter(&drawn);
    paint(&painter, drawn.rect(), mode, state);
    return drawn;
  }

 private:
  Icon which_;
  QColor color_;
};

}  // namespace

QIcon icon(Icon which, const QColor& color) { return QIcon(new DrawnIcon(which, color)); }

}  // namespace trama::viewer
