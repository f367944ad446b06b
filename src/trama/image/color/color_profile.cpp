// Applies colour profiles to rasters.
#include "trama/image/color/color_profile.h"

#include <utility>

#include "trama/core/parallel.h"

namespace trama {
namespace {

/// Whether two curves agree to within half an 8-bit sRGB code. Profiles of sRGB hold its curve as a
/// formula, or as a table of anything from some dozens of points.
bool are_alike(const ToneCurve& curve, const ToneCurve& other) {
  for (int code = 0; code < 256; code += 5) {
    const float stored = code / 255.0F;
    const float error = srgb_from_linear(curve ? curve(stored) : stored) -
                        srgb_from_linear(other ? other(stored) : stored);
    if (!(std::abs(error) < 0.5F / 255)) return false;
  }
  return true;
}

/// Reads a raster's colours through a profile's curves.
template <typename T>
class CurveReader {
 public:
  CurveReader(const Raster& raster, const ColorProfile& profile)
      : samples_(raster.samples<T>().data()), step_(raster.channels), curves_(profile.curves) {
    if constexpr (std::is_integral_v<T>) {
      constexpr std::size_t codes = std::size_t{1} << 8 * sizeof(T);
      for (int c = 0; c < 3 && raster.pixel_count() > codes; ++c) {
        for (std::size_t code = 0; code < codes; ++code) tables_[c].push_back(evaluate(c, code));
      }
    }
  }

  float stored(std::size_t pixel, int channel) const {
    return samples_[pixel * step_ + channel] * scale;
  }

  float linear(std::size_t pixel, int channel) const {
    const T sample = samples_[pixel * step_ + channel];
    if constexpr (std::is_integral_v<T>) {
      if (!tables_[channel].empty()) return tables_[channel][sample];
    }
    return evaluate(channel, sample);
  }

 private:
  static constexpr float scale = std::is_integral_v<T> ? 1.0F / std::numeric_limits<T>::max() : 1;

  float evaluate(int channel, T sample) const {
    return curves_[channel] ? curves_[channel](sample * scale) : sample * scale;
  }

  const T* samples_;
  std::size_t step_;
  const std::array<ToneCurve, 3>& curves_;
  std::array<std::vector<float>, 3> tables_;
};

template <typename T>
void convert_pixels(const Raster& from, const ColorProfile& profile, const Raster& to) {
  const CurveReader<T> reader(from, profile);
  const std::size_t step = to.channels;
  const Primaries primaries = profile.primaries;
  constexpr std::size_t pixels_per_run = 16'384;
  parallel_runs(to.pixel_count(), pixels_per_run, [&](std::size_t begin, std::size_t end) {
    float* const pixels = to.samples<float>().data();
    const auto put = [&](std::size_t i, Vec3 weights) {
      const Rgb color = to_rec709(primaries, weights);
      std::memcpy(pixels + i * step, &color, sizeof color);
    };
    if (profile.look_up) {
      const int colors = from.is_cmyk ? 4 : 3;
      std::vector<float> stored;
      for (std::size_t i = begin; i < end; ++i) {
        for (int c = 0; c < colors; ++c) stored.push_back(saturate(reader.stored(i, c)));
      }
      std::vector<float> weights(3 * (end - begin));
      profile.look_up(stored, weights);
      for (std::size_t i = 0; i < end - begin; ++i)
        put(begin + i, {weights[3 * i], weights[3 * i + 1], weights[3 * i + 2]});
    } else if (step < 3) {
      for (std::size_t i = begin; i < end; ++i) pixels[i * step] = reader.linear(i, 0);
    } else {
      for (std::size_t i = begin; i < end; ++i)
        put(i, {reader.linear(i, 0), reader.linear(i, 1), reader.linear(i, 2)});
    }
    for (std::size_t i = begin; to.has_alpha() && i < end; ++i)
      pixels[i * step + step - 1] = reader.stored(i, to.channels - 1);
  });
}

}  // namespace

ToneCurve srgb_curve() {
  return [](float stored) { return linear_from_srgb(stored); };
}

ToneCurve power_curve(float gamma) {
  return [gamma](float stored) { return std::pow(std::max(stored, 0.0F), gamma); };
}

ColorProfilePtr finished_profile(ColorProfile profile) {
  const auto all_like = [&](const ToneCurve& other) {
    return std::ranges::all_of(profile.curves,
                               [&](const ToneCurve& curve) { return are_alike(curve, other); });
  };
  const bool is_linear = all_like({});
  if (is_linear) profile.curves = {};  // a table would clip floats at 1
  if (!profile.look_up && are_rec709(profile.primaries)) {
    profile.primaries = rec709_primaries;
    if (is_linear) profile.plain_curve = Encoding::Curve::linear;
    if (all_like(srgb_curve())) profile.plain_curve = Encoding::Curve::srgb;
  }
  return std::make_shared<const ColorProfile>(std::move(profile));
}

ColorProfilePtr simple_profile(std::string name, const ToneCurve& curve,
                               const Primaries& primaries) {
  return finished_profile({std::move(name), {curve, curve, curve}, primaries});
}

Raster apply_profile(const Raster& raster, const ColorProfile& profile) {
  Raster linear{static_cast<const RasterLayout&>(raster)};
  linear.sample = Raster::Sample::f32;
  if (std::exchange(linear.is_cmyk, false)) linear.channels = 3;
  linear.allocate();
  with_sample_type(raster.sample,
                   [&]<typename T>(T) { convert_pixels<T>(raster, profile, linear); });
  return linear;
}

}  // namespace trama
