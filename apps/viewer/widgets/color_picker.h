#pragma once

#include <functional>

#include "trama/core/color.h"

class QWidget;

namespace trama::viewer {

/// Opens a small picker under `anchor`, which leaves the picture in sight. `on_color` follows the
/// pointer, and `on_close` comes once, at the end.
void open_color_picker(QWidget* anchor, Rgb color, std::function<void(Rgb)> on_color,
                       std::function<void()> on_close);

}  // namespace trama::viewer
