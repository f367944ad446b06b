#include "trama/image/raster.h"

#include <limits>

#include "trama/core/parallel.h"

namespace trama {
namespace {

using Sample = RasterLayout::Sample;
using Curve = Encoding::Curve;

/// This many pixels are converted at a time, so that their floats stay in the cache.
constexpr std::size_t run_pixels = 4096;

template <typename T>
constexpr float full_scale = std::is_integral_v<T> ? std::numeric_limits<T>::max() : 1;

template <typename T>
T to_sample(float value) {
  if (std::isnan(value)) return 0;
  if (!std::is_integral_v<T>) return value;
  return static_cast<T>(saturate(value) * full_scale<T> + 0.5F);  // NOLINT(*-incorrect-roundings)
}

void raise_to(std::span<float> values, float exponent) {
  for (float& value : values) {
    value = std::min(std::pow(std::max(value, 0.0F), exponent), std::numeric_limits<float>::max());
  }
}

/// The inverse of linearize().
void apply_curve(std::span<float> values, Encoding encoding) {
  switch (encoding.curve) {
    case Curve::automatic:
    case Curve::linear:
      return;
    case Curve::srgb:
      return encode_srgb(values);
    case Curve::gamma:
      return raise_to(values, 1 / encoding.gamma);
  }
}

}  // namespace

void Raster::allocate() {
  bytes_ = std::make_unique_for_overwrite<std::uint8_t[]>(row_bytes() * height);
}

Raster reoriented(Raster raster, Orientation orientation) {
  if (orientation == Orientation{}) return raster;
  Raster turned{static_cast<const RasterLayout&>(raster)};
  if (orientation.transpose) std::swap(turned.width, turned.height);
  turned.allocate();
  const auto size = static_cast<std::ptrdiff_t>(raster.pixel_bytes());
  const auto row_size = static_cast<std::ptrdiff_t>(raster.row_bytes());
  const std::ptrdiff_t across = orientation.transpose ? row_size : size;
  const std::ptrdiff_t down = orientation.transpose ? size : row_size;
  // In strips, so that the rows which a transposition reads stay in the cache.
  const int strip = orientation.transpose ? 64 : turned.width;
  for (int left = 0; left < turned.width; left += strip) {
    const int right = std::min(left + strip, turned.width);
    for (int y = 0; y < turned.height; ++y) {
      const std::uint8_t* line =
          raster.row(0) + down * (orientation.flip_y ? turned.height - 1 - y : y);
      std::uint8_t* to = turned.row(y) + left * size;
      for (int x = left; x < right; ++x, to += size) {
        const std::uint8_t* from = line + across * (orientation.flip_x ? turned.width - 1 - x : x);
        if (size == 3) {
          std::memcpy(to, from, 3);  // the usual size, for which this is no call
        } else {
          std::memcpy(to, from, size);
        }
      }
    }
  }
  return turned;
}

Encoding resolved(Encoding encoding, Sample sample) {
  if (encoding.curve != Curve::automatic) return encoding;
  return {sample == Sample::f32 ? Curve::linear : Curve::srgb};
}

void linearize(std::span<float> values, Encoding encoding) {
  switch (encoding.curve) {
    case Curve::automatic:
    case Curve::linear:
      return;
    case Curve::srgb:
      return decode_srgb(values);
    case Curve::gamma:
      return raise_to(values, encoding.gamma);
  }
}

void read_channel(const Raster& raster, int channel, std::size_t first_pixel, Encoding encoding,
                  std::span<float> to) {
  encoding = resolved(encoding, raster.sample);
  const std::size_t step = raster.channels;
  const std::size_t first = first_pixel * step + channel;
  if (raster.sample == Sample::u8) {
    std::array<float, 256> table = linear_from_srgb8();
    if (encoding.curve != Curve::srgb) {
      for (int code = 0; code < 256; ++code) table[code] = code / 255.0F;
      linearize(table, encoding);
    }
    const std::uint8_t* codes = raster.samples().data() + first;
    for (std::size_t i = 0; i < to.size(); ++i) to[i] = table[codes[i * step]];
    return;
  }
  with_sample_type(raster.sample, [&]<typename T>(T) {
    const T* from = raster.samples<T>().data() + first;
    for (std::size_t i = 0; i < to.size(); ++i) to[i] = from[i * step] / full_scale<T>;
  });
  linearize(to, encoding);
}

Image image_from_raster(const Raster& raster, Encoding encoding) {
  const int channels = raster.has_alpha() ? 4 : raster.channels;
  Image image(raster.width, raster.height, channels);
  parallel_runs(image.pixel_count(), run_pixels, [&](std::size_t begin, std::size_t end) {
    std::vector<float> plane(end - begin);
    float* pixels = &image.values()[begin * channels];
    for (int c = 0; c < channels; ++c) {
      const int source = c == 3 ? raster.channels - 1 : raster.channels < 3 ? 0 : c;
      read_channel(raster, source, begin, c == 3 ? linear_encoding : encoding, plane);
      for (std::size_t i = 0; i < plane.size(); ++i) pixels[i * channels + c] = plane[i];
    }
    for (std::size_t i = 0; raster.premultiplied && channels == 4 && i < plane.size(); ++i) {
      const float alpha = pixels[4 * i + 3];
      for (int c = 0; c < 3 && alpha > 1e-6F; ++c) pixels[4 * i + c] /= alpha;
    }
    if (raster.sample != Sample::f32) return;
    // A curve, or the division by alpha, can take a float out of range.
    constexpr float max_float = std::numeric_limits<float>::max();
    for (float& value : std::span(pixels, plane.size() * channels))
      value = std::clamp(value, -max_float, max_float);
  });
  return image;
}

Raster raster_from_image(const Image& image, Sample sample, Encoding encoding) {
  encoding = resolved(encoding, sample);
  Raster raster({image.width(), image.height(), image.channels(), sample});
  raster.allocate();
  const std::size_t step = image.channels();
  parallel_runs(image.pixel_count(), run_pixels, [&](std::size_t begin, std::size_t end) {
    const auto linear = image.values().subspan(begin * step, (end - begin) * step);
    std::vector<float> values(linear.begin(), linear.end());
    apply_curve(values, encoding);
    if (raster.has_alpha()) {
      for (std::size_t i = step - 1; i < values.size(); i += step) values[i] = linear[i];
    }
    with_sample_type(sample, [&]<typename T>(T) {
      T* to = &raster.samples<T>()[begin * step];
      for (std::size_t i = 0; i < values.size(); ++i) to[i] = to_sample<T>(values[i]);
    });
  });
  return raster;
}

}  // namespace trama
