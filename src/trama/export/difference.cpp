#include "trama/export/difference.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/fit/measures/compare.h"

namespace trama {

Difference difference(const Image& photograph, const Image& fitted) {
  if (photograph.width() != fitted.width() || photograph.height() != fitted.height()) {
    throw RequestError(
        "",
        fmt::format("the photographs are {} x {}, and the material is {} x {}", photograph.width(),
                    photograph.height(), fitted.width(), fitted.height()),
        "Choose the capture that it was fitted to");
  }
  const auto encoded = [](Rgb color) { return srgb_from_linear(min(max(color, {}), grey(1))); };
  Difference result{Image(fitted.width(), fitted.height())};
  double squares = 0;
  for (int y = 0; y < fitted.height(); ++y) {
    for (int x = 0; x < fitted.width(); ++x) {
      const Rgb error = encoded(photograph.rgb(x, y)) - encoded(fitted.rgb(x, y));
      squares += dot(error, error);
      result.image.set_rgb(x, y, linear_from_srgb(difference_gain * max(error, -error)));
    }
  }
  result.psnr_db = psnr_db(squares / (3.0 * fitted.pixel_count()));
  return result;
}

}  // namespace trama
