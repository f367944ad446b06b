#pragma once

#include <QColor>
#include <QIcon>
#include <QImage>

#include "trama/core/bytes.h"
#include "trama/core/color.h"

namespace trama::viewer {

/// Neutral greys, so that they do not tint the materials beside them.
namespace colors {
inline constexpr QColor backdrop{0x1b, 0x1b, 0x1c};
inline constexpr QColor panel{0x27, 0x27, 0x29};
inline constexpr QColor control{0x38, 0x38, 0x3b};
inline constexpr QColor line{0x55, 0x55, 0x59};
inline constexpr QColor faint{0x9a, 0x9a, 0x9f};
inline constexpr QColor text{0xe2, 0xe2, 0xe4};
inline constexpr QColor accent{0xff, 0xb0, 0x3b};
}  // namespace colors

/// Styles the whole application.
void apply_theme();

enum class Icon {
  open,
  save,
  undo,
  redo,
  frame,
  split,
  light,
  inspect,
  picture,
  sheet,
  add,
  close,
  weave
};
/// Drawn anew at each size, so it is sharp on any screen.
QIcon icon(Icon which, const QColor& color = colors::text);

QColor qt_color(Rgb color);
Rgb rgb_of(const QColor& color);
/// It refers to `rgba`, which must outlive it.
QImage image_over(const Bytes& rgba, int width, int height, bool has_alpha);

}  // namespace trama::viewer
