// SSIM (Wang et al. 2004) and CIEDE2000 (Sharma, Wu and Dalal 2005). The numbers in both formulas
// are those of their definitions.

#include "trama/fit/measures/similarity.h"

#include <numeric>

#include "trama/core/matrix.h"

namespace trama {
namespace {

std::vector<float> encoded_channel(const Image& image, int channel) {
  std::vector<float> plane(image.pixel_count());
  for (std::size_t i = 0; i < plane.size(); ++i) {
    plane[i] =
        saturate(image.values()[i * image.channels() + std::min(channel, image.channels() - 1)]);
  }
  encode_srgb(plane);
  return plane;
}

std::vector<float> gaussian_window(int radius) {
  std::vector<float> window;
  for (int i = -radius; i <= radius; ++i) window.push_back(std::exp(-square(i / 1.5F) / 2));
  const float sum = std::reduce(window.begin(), window.end());
  for (float& weight : window) weight /= sum;
  return window;
}

/// Element i is the mean over the window whose top left corner is pixel i. Only windows that lie
/// within the image mean anything.
std::vector<float> window_means(std::vector<float> plane, std::size_t width,
                                std::span<const float> window) {
  for (const std::size_t stride : {std::size_t{1}, width}) {
    std::vector<float> sums(plane.size() - (window.size() - 1) * stride);
    for (std::size_t k = 0; k < window.size(); ++k)
      add_scaled(sums, std::span(plane).subspan(k * stride, sums.size()), window[k]);
    plane = std::move(sums);
  }
  return plane;
}

double cos_deg(double angle) { return std::cos(angle * std::numbers::pi / 180); }
double sin_deg(double angle) { return std::sin(angle * std::numbers::pi / 180); }

/// Rises from 0 for greys to 1 for vivid colours.
double vividness(double chroma) {
  const double power = std::pow(chroma / 25, 7);
  return std::sqrt(power / (power + 1));
}

}  // namespace

double ssim(const Image& a, const Image& b) {
  constexpr float c1 = square(0.01F);
  constexpr float c2 = square(0.03F);
  const int radius = std::min({5, (a.width() - 1) / 2, (a.height() - 1) / 2});
  const std::vector<float> window = gaussian_window(radius);
  const std::size_t columns = a.width() - 2 * radius;
  const std::size_t rows = a.height() - 2 * radius;
  double sum = 0;
  for (int channel = 0; channel < 3; ++channel) {
    const std::vector<float> xs = encoded_channel(a, channel);
    const std::vector<float> ys = encoded_channel(b, channel);
    const auto means = [&](const auto& term) {
      std::vector<float> plane(xs.size());
      std::ranges::transform(xs, ys, plane.begin(), term);
      return window_means(std::move(plane), a.width(), window);
    };
    const auto mean_x = window_means(xs, a.width(), window);
    const auto mean_y = window_means(ys, a.width(), window);
    const auto products = means([](float x, float y) { return x * y; });
    const auto differences = means([](float x, float y) { return square(x - y); });
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t i = row * a.width(); i < row * a.width() + columns; ++i) {
        // Written with differences, which keeps floats accurate for pictures that nearly agree.
        const float brightness = 2 * mean_x[i] * mean_y[i] + c1;
        const float structure = 2 * (products[i] - mean_x[i] * mean_y[i]) + c2;
        const float offset = square(mean_x[i] - mean_y[i]);
        sum +=
            brightness / (brightness + offset) * structure / (structure + differences[i] - offset);
      }
    }
  }
  return sum / (3.0 * columns * rows);
}

double ciede2000(Vec3 lab_a, Vec3 lab_b) {
  const double stretch =
      1.5 - vividness((std::hypot(lab_a.y, lab_a.z) + std::hypot(lab_b.y, lab_b.z)) / 2.0) / 2;
  const auto polar = [stretch](Vec3 lab) {
    const double hue = std::atan2(lab.z, stretch * lab.y) * 180 / std::numbers::pi;
    return std::pair(std::hypot(stretch * lab.y, lab.z), hue < 0 ? hue + 360 : hue);
  };
  const auto [chroma_a, hue_a] = polar(lab_a);
  const auto [chroma_b, hue_b] = polar(lab_b);
  // A grey has no hue, but then its hue is multiplied by zero wherever it enters.
  const double turn = std::remainder(hue_b - hue_a, 360);
  const double hue = std::fmod(hue_a + turn / 2 + 360, 360);
  const double chroma = (chroma_a + chroma_b) / 2;
  const double from_mid_grey = std::pow((lab_a.x + lab_b.x) / 2.0 - 50, 2);
  const double hue_weight = 1 - 0.17 * cos_deg(hue - 30) + 0.24 * cos_deg(2 * hue) +
                            0.32 * cos_deg(3 * hue + 6) - 0.2 * cos_deg(4 * hue - 63);

  const double in_lightness =
      (lab_b.x - lab_a.x) / (1 + 0.015 * from_mid_grey / std::sqrt(20 + from_mid_grey));
  const double in_chroma = (chroma_b - chroma_a) / (1 + 0.045 * chroma);
  const double in_hue =
      2 * std::sqrt(chroma_a * chroma_b) * sin_deg(turn / 2) / (1 + 0.015 * chroma * hue_weight);
  const double blue_rotation =
      -2 * vividness(chroma) * sin_deg(60 * std::exp(-std::pow((hue - 275) / 25, 2)));
  return std::sqrt(in_lightness * in_lightness + in_chroma * in_chroma + in_hue * in_hue +
                   blue_rotation * in_chroma * in_hue);
}

double mean_ciede2000(const Image& a, const Image& b) {
  // The formula is slow, so a larger image is sampled along the golden-ratio sequence.
  constexpr int max_pixels = 16'384;
  const std::size_t count = std::min<std::size_t>(a.pixel_count(), max_pixels);
  double sum = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t i =
        count == a.pixel_count()
            ? k
            : static_cast<std::size_t>(std::fmod(k * std::numbers::phi, 1) * a.pixel_count());
    const auto lab = [i](const Image& image) {
      return lab_from_rgb(
          min(max(image.rgb(i % image.width(), i / image.width()), grey(0)), grey(1)));
    };
    sum += ciede2000(lab(a), lab(b));
  }
  return sum / count;
}

}  // namespace trama
