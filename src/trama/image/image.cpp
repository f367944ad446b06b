#include "trama/image/image.h"

#include <fmt/core.h>

#include "trama/core/bytes.h"
#include "trama/core/error.h"
#include "trama/core/limits.h"

namespace trama {

Image::Image(int width, int height, int channels, float value)
    : width_(width), height_(height), channels_(channels) {
  require_image_size("", width, height);
  values_.assign(pixel_count() * channels, value);
}

void require_image_size(const std::string& name, std::int64_t width, std::int64_t height) {
  const bool sides_fit =
      std::min(width, height) >= 1 && std::max(width, height) <= limits::image_side;
  if (sides_fit && width * height <= limits::image_pixels) return;
  throw LimitError(
      name, fmt::format("an image of {} x {} pixels is outside the limits", width, height),
      fmt::format("Use 1 to {} pixels a side, and at most {} in all",
                  format_count(limits::image_side), format_count(limits::image_pixels)));
}

}  // namespace trama
