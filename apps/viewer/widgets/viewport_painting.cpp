#include "viewer/widgets/viewport_painting.h"

#include <QPainter>

#include "viewer/document/navigation.h"
#include "viewer/engine/inspection.h"
#include "viewer/session/qt_text.h"
#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

constexpr QColor smoke(24, 24, 25, 205);

void paint_checks(QPainter& painter, const QRectF& box) {
  QImage tile(20, 20, QImage::Format_RGB32);
  for (int y = 0; y < tile.height(); ++y) {
    for (int x = 0; x < tile.width(); ++x)
      tile.setPixel(x, y, (x < 10) == (y < 10) ? 0xffc8c8c8 : 0xffb4b4b4);
  }
  painter.fillRect(box, QBrush(tile));
}

/// A picture of another shape, after a resize, fills the height and is not stretched.
void paint_pixels(QPainter& painter, const Session& session, const Bytes& rgba, QSizeF size) {
  const Picture& picture = *session.picture();
  const View& view = *picture.view;
  const bool is_transparent = picture.scene.settings.transparent_background;
  QRectF box({0, 0}, QSizeF(view.width, view.height) / painter.device()->devicePixelRatio());
  if (view.width != session.display().width || view.height != session.display().height) {
    painter.fillRect(QRectF({0, 0}, size), colors::backdrop);
    box.setSize(box.size() * size.height() / box.height());
    box.moveLeft((size.width() - box.width()) / 2);
  }
  if (is_transparent) paint_checks(painter, box);
  painter.setRenderHint(QPainter::SmoothPixmapTransform, picture.width != view.width);
  painter.drawImage(box, image_over(rgba, picture.width, picture.height, is_transparent));
}

/// `side` is -1 for a tag to the left of x, and 1 for one to its right.
void paint_tag(QPainter& painter, const QString& text, double x, int side) {
  const double width = painter.fontMetrics().horizontalAdvance(text) + 20;
  const QRectF box(side < 0 ? x - 10 - width : x + 10, 12, width, 24);
  painter.setPen(Qt::NoPen);
  painter.setBrush(smoke);
  painter.drawRoundedRect(box, 12, 12);
  painter.setPen(colors::text);
  painter.drawText(box, Qt::AlignCenter, text);
}

void paint_divider(QPainter& painter, double x, double height) {
  paint_tag(painter, "Before edits", x, -1);
  paint_tag(painter, "After", x, 1);
  painter.setPen(QPen(Qt::white, 1.5));
  painter.drawLine(QPointF(x, 0), QPointF(x, height));
  const QPointF grip(x, height - 40);
  painter.drawEllipse(grip, 13, 13);
  for (const double side : {-1, 1}) {
    painter.drawPolyline(QPolygonF(
        {grip + QPointF(3 * side, -4), grip + QPointF(7 * side, 0), grip + QPointF(3 * side, 4)}));
  }
}

}  // namespace

Vec2 place_at(QPointF point, QSizeF size) {
  return Vec2{static_cast<float>(point.x() - size.width() / 2),
              static_cast<float>(size.height() / 2 - point.y())} /
         static_cast<float>(size.height());
}

std::optional<QPointF> light_handle(const Session& session, int light, QSizeF size) {
  const Light& lamp = session.scene().lights[light].light;
  if (!session.picture() || lamp.kind == Light::Kind::directional) return {};
  const Vec2 place = project(session.picture()->scene.camera, lamp.position);
  const QPointF offset = QPointF(place.x, -place.y) * size.height();
  const QPointF middle(size.width() / 2, size.height() / 2);
  const double margin = handle_radius + 4;
  return middle + offset / std::max({1.0, std::abs(offset.x()) / (middle.x() - margin),
                                     std::abs(offset.y()) / (middle.y() - margin)});
}

void paint_viewport(QPainter& painter, const Session& session, QSizeF size, double split) {
  const PicturePtr& picture = session.picture();
  if (!picture) return painter.fillRect(QRectF({0, 0}, size), colors::backdrop);
  paint_pixels(painter, session, picture->rgba, size);
  if (!picture->before_rgba.empty()) {
    painter.setClipRect(QRectF(0, 0, split * size.width(), size.height()));
    paint_pixels(painter, session, picture->before_rgba, size);
    painter.setClipping(false);
  }
  painter.setRenderHint(QPainter::Antialiasing);
  if (!picture->before_rgba.empty()) paint_divider(painter, split * size.width(), size.height());
  if (const MaterialView shown = picture->view->material_view; shown != MaterialView::shaded) {
    const std::string name = material_view_names()[static_cast<std::size_t>(shown)];
    paint_tag(painter, qt("Showing: " + name), size.width(), -1);
  }

  for (int i = 0; i < std::ssize(session.scene().lights); ++i) {
    const std::optional<QPointF> handle = light_handle(session, i, size);
    if (!handle) continue;
    painter.setPen(QPen(i == session.light() ? colors::accent : colors::line, 1.5));
    painter.setBrush(smoke);
    painter.drawEllipse(*handle, handle_radius, handle_radius);
    const Rgb color = session.scene().lights[i].light.intensity;
    icon(Icon::light, qt_color(color / std::max(max_component(color), 1e-6F)))
        .paint(&painter, QRect(handle->toPoint() - QPoint(9, 9), QSize(18, 18)));
  }
}

}  // namespace trama::viewer
