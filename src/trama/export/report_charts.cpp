// Draws the fidelity report's charts, as inline SVG and PNG.
#include "trama/export/report_charts.h"

#include <fmt/core.h>

#include "trama/export/color_ramp.h"
#include "trama/export/html.h"
#include "trama/fit/measures/compare.h"
#include "trama/image/image_file.h"

namespace trama {

std::string picture_element(const Image& image, const std::string& label) {
  return fmt::format(R"(<img alt="{}" src="{}">)", escape_html(label),
                     data_url("image/png", encode_image(image, ".png")));
}

ErrorCharts::ErrorCharts(const CaptureInfo& info, std::span<const double> errors)
    : info_(info), errors_(errors) {
  std::vector<double> sorted(errors.begin(), errors.end());
  std::ranges::sort(sorted);
  low_ = std::floor(psnr_db(sorted.back()));
  // A few black photographs, which any fit gets right, must not use up the scale. So it ends at
  // the 99th percentile, and spans at least 4 dB.
  high_ = std::max(std::ceil(psnr_db(sorted[sorted.size() / 100])), low_ + 4);
}

Rgb ErrorCharts::color(double psnr) const {
  // The ramp runs from dark to light, so that it can be read without colour vision too.
  constexpr std::array<Rgb, 5> stops{{{0.36F, 0.05F, 0.24F},
                                      {0.76F, 0.2F, 0.24F},
                                      {0.94F, 0.53F, 0.25F},
                                      {0.93F, 0.8F, 0.5F},
                                      {0.8F, 0.93F, 0.85F}}};
  return ramp_color(stops, static_cast<float>((psnr - low_) / (high_ - low_)) * (stops.size() - 1));
}

std::string ErrorCharts::matrix() const {
  // More cells a side would be narrower than the pixels of the page.
  constexpr std::size_t max_cells = 400;
  Image cells(static_cast<int>(std::min(info_.lights.size(), max_cells)),
              static_cast<int>(std::min(info_.views.size(), max_cells)), 3, 0.3F);
  Image worst(cells.width(), cells.height(), 1, -1);
  for (std::size_t s = 0; s < errors_.size(); ++s) {
    const auto x =
        static_cast<int>(info_.shots[s].light * cells.width() / std::ssize(info_.lights));
    const auto y = static_cast<int>(info_.shots[s].view * cells.height() / std::ssize(info_.views));
    worst.at(x, y) = std::max(worst.at(x, y), static_cast<float>(errors_[s]));
    cells.set_rgb(x, y, color(psnr_db(worst.at(x, y))));
  }
  return picture_element(cells, "PSNR for each light and view");
}

std::string ErrorCharts::disc(bool of_lights) const {
  const std::vector<Direction>& directions = of_lights ? info_.lights : info_.views;
  std::vector<double> sums(directions.size());
  std::vector<int> counts(directions.size());
  for (std::size_t s = 0; s < errors_.size(); ++s) {
    const int i = of_lights ? info_.shots[s].light : info_.shots[s].view;
    sums[i] += errors_[s];
    ++counts[i];
  }
  std::string svg = R"(<svg viewBox="-100 -100 200 200" role="img">)";
  for (const int theta : {30, 60, 90})
    svg += fmt::format(R"(<circle class="ring" r="{}"/>)", theta);
  // The dots shrink as they grow in number, so that together they cover the same area.
  const double radius = std::clamp(58 / std::sqrt(directions.size()), 0.5, 8.0);
  for (std::size_t i = 0; i < directions.size(); ++i) {
    const auto [theta, phi] = directions[i];
    const double psnr = psnr_db(sums[i] / std::max(counts[i], 1));
    svg += fmt::format(
        R"(<circle class="mark" cx="{:.1f}" cy="{:.1f}" r="{:.1f}" fill="{}"><title>{:.4g},{:.4g}: {:.1f} dB</title></circle>)",
        theta * std::cos(radians(phi)), -theta * std::sin(radians(phi)), radius,
        hex_from_rgb(color(psnr)), theta, phi, psnr);
  }
  return svg + "</svg>";
}

std::string ErrorCharts::histogram() const {
  constexpr int bins = 40;
  constexpr int bar = 10;
  const double step = (high_ - low_) / bins;
  std::array<int, bins> counts{};
  for (const double error : errors_)
    ++counts[std::clamp(static_cast<int>((psnr_db(error) - low_) / step), 0, bins - 1)];
  std::string svg = R"(<svg viewBox="-24 0 448 112" role="img">)";
  for (int bin = 0; bin < bins; ++bin) {
    const double middle = low_ + (bin + 0.5) * step;
    const std::string fill = hex_from_rgb(color(middle));
    const double height = 80.0 * counts[bin] / std::ranges::max(counts);
    svg += fmt::format(R"(<rect x="{}" y="87" width="{}" height="7" fill="{}"/>)", bin * bar,
                       bar + 0.4, fill);
    svg += fmt::format(
        R"(<rect class="mark" x="{}" y="{:.1f}" width="{}" height="{:.1f}" fill="{}"><title>{} near {:.1f} dB</title></rect>)",
        bin * bar + 1, 84 - height, bar - 2, height, fill, counts[bin], middle);
  }
  for (int tick = 0; tick <= bins; tick += bins / 4) {
    svg += fmt::format(R"(<text x="{}" y="108">{:.1f} dB</text>)", tick * bar, low_ + tick * step);
  }
  return svg + "</svg>";
}

}  // namespace trama
