#pragma once

#include <string_view>

#include "trama/image/image.h"

namespace trama {

/// Writes one line of UTF-8 text, centred on `center`, in a sans-serif font of the system. It is
/// `height` pixels high, or less if it would be wider than `max_width`. Returns false, and writes
/// nothing, if the system has none of DejaVu Sans, Noto Sans and Liberation Sans.
bool draw_caption(Image& image, std::string_view text, Vec2 center, float height, float max_width,
                  Rgb color);

}  // namespace trama
