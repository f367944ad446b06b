#pragma once

#include <QPointF>
#include <QSizeF>

#include "viewer/session/session.h"

class QPainter;

namespace trama::viewer {

/// Between a viewport's own points and navigation.h's places.
Vec2 place_at(QPointF point, QSizeF size);

/// Where the handle of one of the scene's lights shows. It stays inside the viewport, so that a
/// light outside can be fetched. Empty for a light that has no position.
std::optional<QPointF> light_handle(const Session& session, int light, QSizeF size);
inline constexpr double handle_radius = 12;

/// The newest picture, and the handles over it. `split` is a share of the width.
void paint_viewport(QPainter& painter, const Session& session, QSizeF size, double split);

}  // namespace trama::viewer
