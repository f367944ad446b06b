// A wide blur at little cost: the separable "a trous" filter, whose taps lie twice as far apart in
// each pass.

#include "trama/fit/relief/blur.h"
#include "trama/core/parallel.h"

namespace trama::relief {

Image blur(Image image, int passes) {
  Image other = image;
  const int width = image.width();
  const int height = image.height();
  for (int pass = 0; pass < 2 * passes; ++pass) {
    const int dx = pass % 2 == 0 ? (1 << pass / 2) % width : 0;
    const int dy = pass % 2 == 1 ? (1 << pass / 2) % height : 0;
    parallel_for(height, [&](std::size_t row) {
      const auto y = static_cast<int>(row);
      const int above = wrap(y - dy, height);
      const int below = wrap(y + dy, height);
      for (int x = 0; x < width; ++x) {
        const float* before = &image.at(x - dx + (x < dx ? width : 0), above);
        const float* after = &image.at(x + dx - (x + dx < width ? 0 : width), below);
        for (int c = 0; c < image.channels(); ++c)
          other.at(x, y, c) = (before[c] + 2 * image.at(x, y, c) + after[c]) / 4;
      }
    });
    std::swap(image, other);
  }
  return image;
}

}  // namespace trama::relief
