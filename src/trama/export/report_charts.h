#pragma once

#include <span>
#include <string>

#include "trama/capture/capture.h"

namespace trama {

/// The PSNR of a capture's shots, drawn in one colour scale. Each chart is a piece of HTML.
class ErrorCharts {
 public:
  /// `errors` are mean squared errors, one for each shot. Both arguments must outlive this.
  ErrorCharts(const CaptureInfo& info, std::span<const double> errors);

  /// A cell for each light and view. Where those are too many, a cell shows the worst of several.
  std::string matrix() const;
  /// The hemisphere from above, with a dot for each light or each view.
  std::string disc(bool of_lights) const;
  /// How many shots have each PSNR. Its bars are the key to the colours.
  std::string histogram() const;

 private:
  Rgb color(double psnr) const;

  const CaptureInfo& info_;
  std::span<const double> errors_;
  /// The ends of the scale, in whole dB.
  double low_ = 0;
  double high_ = 0;
};

/// An <img> element that holds the picture as a PNG. `label` is plain text.
std::string picture_element(const Image& image, const std::string& label);

}  // namespace trama
