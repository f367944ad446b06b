#include <stdexcept>

#include "fuzz/targets.h"
#include "trama/image/raster.h"

namespace trama::fuzz {

void images(ByteView bytes) {
  const RasterLayout layout = decode_layout(bytes, "image", bytes.size());
  if (layout.pixel_count() > 20'000) return;  // slow to decode, which is no fault
  const Image image = decode_image(bytes, "image");
  if (image.width() != layout.width || image.height() != layout.height) {
    throw std::logic_error("an image does not have the size that its header gave");
  }
  if (!std::ranges::all_of(image.values(), [](float value) { return std::isfinite(value); })) {
    throw std::logic_error("an image has a value that is not finite");
  }
}

}  // namespace trama::fuzz
