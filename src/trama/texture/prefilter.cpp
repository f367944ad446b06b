// Prefilters environment maps with cosine and GGX lobes (Miller and Hoffman 1984, Karis 2013).
// A lobe that depends only on the angle looks the same from each pixel of a row, so the sphere's
// convolution is a sum of circular ones between pairs of rows. No random samples are involved.
#include "trama/texture/prefilter.h"

#include "trama/core/parallel.h"
#include "trama/image/pyramid.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/texture/prefilter.cpp"
#include <hwy/foreach_target.h>

#include "trama/core/simd/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

/// Adds to each of `width` sums the weights times the values from its own place on.
void convolve_row(const float* values, std::span<const float> weights, int width, float* sums) {
  // Four sums at once hide the latency of each addition.
  for (int x = 0; x < width; x += 4 * lane_count) {
    Float a;
    Float b;
    Float c;
    Float d;
    const float* from = values + x;
    for (const float weight : weights) {
      a = mul_add(load(from), weight, a);
      b = mul_add(load(from + lane_count), weight, b);
      c = mul_add(load(from + 2 * lane_count), weight, c);
      d = mul_add(load(from + 3 * lane_count), weight, d);
      ++from;
    }
    float* to = sums + x;
    for (const Float part : {a, b, c, d}) {
      store(load(to) + part, to);
      to += lane_count;
    }
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(convolve_row);

namespace {

constexpr int specular_levels = 8;
/// The most that convolve_row() reads and writes past a row's end.
constexpr int overrun = 64;

/// Each row of each channel twice over, from its middle on, so that no window has to wrap.
class DoubledRows {
 public:
  explicit DoubledRows(const Image& image)
      : stride_(2 * image.width() + overrun), values_(stride_ * 3 * image.height()) {
    for (int y = 0; y < image.height(); ++y) {
      for (int c = 0; c < 3; ++c) {
        float* to = &values_[(y * 3 + c) * stride_];
        for (int x = 0; x < image.width(); ++x) {
          to[x] = to[x + image.width()] =
              image.at(wrap(x - image.width() / 2, image.width()), y, c);
        }
      }
    }
  }
  const float* row(int y, int channel) const { return &values_[(y * 3 + channel) * stride_]; }

 private:
  std::size_t stride_;
  std::vector<float> values_;
};

/// `lobe` takes the cosine of an angle, and counts as 0 up to `min_cosine`.
template <typename Lobe>
Image convolve(const Image& source, float min_cosine, const Lobe& lobe, const Progress& progress) {
  const int width = source.width();
  const int height = source.height();
  const DoubledRows rows(source);
  std::vector<double> cosines(width / 2 + 1);
  for (int x = 0; x <= width / 2; ++x) cosines[x] = std::cos(2 * std::numbers::pi * x / width);
  Image result(width, height);
  const auto convolve_one = [&](std::size_t y) {
    const double polar = std::numbers::pi * (y + 0.5) / height;
    std::vector<float> sums(3 * (width + overrun));
    std::vector<float> weights(width + 1);
    double total = 0;
    for (int from = 0; from < height; ++from) {
      const double from_polar = std::numbers::pi * (from + 0.5) / height;
      const double along = std::cos(polar) * std::cos(from_polar);
      const double across = std::sin(polar) * std::sin(from_polar);
      const float area = pixel_solid_angle(from, width, height);
      int reach = 0;
      for (; reach <= width / 2 && along + across * cosines[reach] > min_cosine; ++reach) {
        weights[width / 2 + reach] = weights[width / 2 - reach] =
            area * lobe(along + across * cosines[reach]);
      }
      if (reach == 0) continue;
      const int first = width / 2 - reach + 1;
      const auto window = std::span(weights).subspan(first, std::min(2 * reach - 1, width));
      for (const float weight : window) total += weight;
      for (int c = 0; c < 3; ++c) {
        HWY_DYNAMIC_DISPATCH(convolve_row)
        (rows.row(from, c) + first, window, width, &sums[c * (width + overrun)]);
      }
    }
    for (int x = 0; x < width; ++x) {
      for (int c = 0; c < 3; ++c) result.at(x, y, c) = sums[c * (width + overrun) + x] / total;
    }
  };
  parallel_for(height, convolve_one, progress);
  return result;
}

/// A width whose pixels are no larger than a lobe's half-angle, in radians.
int width_for(float half_angle, int max_width) {
  int width = 64;
  while (width < max_width && 2 * pi / width > 0.7F * half_angle) width *= 2;
  return width;
}

}  // namespace

float pixel_solid_angle(int row, int width, int height) {
  return 4 * pi / width * std::sin(pi * (row + 0.5F) / height) * std::sin(0.5F * pi / height);
}

Image resize_lat_long(const Image& lat_long, int width) {
  const int height = std::max(width / 2, 1);
  if (lat_long.width() == width && lat_long.height() == height) return lat_long;
  const Image narrow = resize(lat_long, width, lat_long.height());
  const auto height_of = [](double v) { return std::cos(std::numbers::pi * v); };
  Image result(width, height);
  for (int y = 0; y < height; ++y) {
    const double top = height_of(1.0 * y / height);
    const double bottom = height_of((y + 1.0) / height);
    for (int from = y * narrow.height() / height; from * height < (y + 1) * narrow.height();
         ++from) {
      const float share = (std::min(top, height_of(1.0 * from / narrow.height())) -
                           std::max(bottom, height_of((from + 1.0) / narrow.height()))) /
                          (top - bottom);
      for (int x = 0; x < width; ++x) {
        result.set_rgb(x, y, result.rgb(x, y) + narrow.rgb(x, from) * share);
      }
    }
  }
  return result;
}

Image convolve_cosine_power(const Image& lat_long, float exponent, int width,
                            const Progress& progress) {
  if (width == 0) width = width_for(std::acos(std::pow(0.5F, 1 / exponent)), 1024);
  const auto lobe = [&](double cosine) {
    return exponent == 1 ? cosine : std::pow(cosine, exponent);
  };
  return convolve(resize_lat_long(lat_long, width), std::pow(1e-5F, 1 / exponent), lobe, progress);
}

Image convolve_ggx(const Image& lat_long, float roughness, int width, const Progress& progress) {
  const double alpha = std::max(square(roughness), 1e-3F);
  if (width == 0) width = width_for(1.3F * alpha, 256);
  const auto lobe = [&](double cosine) {
    const double spread = 1 + (1 + cosine) / 2 * (alpha * alpha - 1);
    return cosine * (alpha * alpha) / (spread * spread);
  };
  // Half-vectors that slope by more than 16 alpha hold 0.4 % of the lobe.
  const float min_cosine = std::max(std::cos(2 * std::atan(16 * alpha)), 0.0);
  return convolve(resize_lat_long(lat_long, width), min_cosine, lobe, progress);
}

PrefilteredMaps prefilter(const Image& lat_long) {
  const Image small = resize_lat_long(lat_long, 256);
  PrefilteredMaps maps{convolve_cosine_power(small, 1)};
  for (int level = 1; level <= specular_levels; ++level) {
    maps.specular.push_back(convolve_ggx(small, 1.0F * level / specular_levels));
  }
  return maps;
}

}  // namespace trama
#endif
