// Fits the relief's response: a smooth table of colour gains over lights and views, which makes the
// relief's mean colour match that of each photograph. It holds what Ward's model cannot show, such
// as the sheen of cloth. The logarithms of the measured ratios are carried to the table's nodes by
// Gaussian kernel regression.

#include "trama/fit/relief/response.h"

#include "trama/capture/directions/spread_directions.h"
#include "trama/core/matrix.h"
#include "trama/core/parallel.h"
#include "trama/material/relief/direction_square.h"
#include "trama/material/relief/mean_brightness.h"

namespace trama::relief {
namespace {

/// Fewer views cannot tell how the gain changes between them.
constexpr std::size_t min_views = 6;
/// The most lights, and the most views, that are measured. Each pair costs a photograph's reading.
constexpr std::size_t max_directions = 81;
/// The limits keep a bad photograph, or a direction where the relief is black, from setting a wild
/// gain.
constexpr float min_gain = 0.15F;
constexpr float max_gain = 8.0F;
/// How far a channel's gain may differ from the overall one. A stronger tint would show in white
/// highlights.
constexpr float max_tint = 1.7F;

/// A well spread choice among a capture's lights or views.
struct Choice {
  std::vector<Vec3> directions;
  /// For each of the capture's, its place among the chosen, or -1.
  std::vector<int> places;

  explicit Choice(const std::vector<Direction>& all) : places(all.size(), -1) {
    for (const int i : spread_directions(unit_vectors(all), max_directions)) {
      places[i] = static_cast<int>(directions.size());
      directions.push_back(unit_vector(all[i]));
    }
  }

  /// [node][direction]: Gaussian weights, about half as wide as the directions are apart, or wider
  /// at a node that is far from them all.
  Matrix kernel() const {
    const std::vector<Vec3> nodes = direction_square::directions();
    Matrix weights(nodes.size(), directions.size());
    for (std::size_t n = 0; n < nodes.size(); ++n) {
      float nearest = 2;
      for (const Vec3 direction : directions)
        nearest = std::min(nearest, 1 - dot(direction, nodes[n]));
      const float variance = 0.5F / directions.size() + 0.5F * nearest;
      for (std::size_t d = 0; d < directions.size(); ++d) {
        // Keeps the product of a light's weight and a view's from turning denormal.
        constexpr float min_exponent = -20.0F;
        weights(n, d) = std::exp(
            std::max((nearest - 1 + dot(directions[d], nodes[n])) / variance, min_exponent));
      }
    }
    return weights;
  }
};

/// A photograph's mean colour. Where single rows are cheap to read, it is estimated from a few.
Rgb shot_color(const Capture& capture, std::size_t shot) {
  const CaptureInfo& info = capture.info();
  constexpr int sampled_rows = 32;
  const bool whole = capture.access() == Capture::Access::by_shot || info.height <= sampled_rows;
  const std::size_t runs = whole ? 1 : sampled_rows;
  const std::size_t texels = whole ? info.texel_count() : info.width;
  std::vector<float> planes(3 * texels);
  Rgb sum;
  for (std::size_t run = 0; run < runs; ++run) {
    const auto row = static_cast<std::size_t>(std::fmod(run * std::numbers::phi, 1) * info.height);
    capture.read({shot, 1, row * info.width, texels}, planes);
    sum += mean_color(planes);
  }
  return sum / static_cast<float>(runs);
}

/// A relief's mean brightness, to set against that of photographs.
class Modelled {
 public:
  Modelled(const ReliefData& data, std::span<const Vec3> lights, std::span<const Vec3> views)
      : means_(mean_brightness(make_relief_tables(data), 0, lights, views)),
        lights_(lights.size()) {
    const std::size_t pairs = lights.size() * views.size();
    constexpr float floor_share = 0.02F;
    for (std::size_t i = 0; i < pairs; ++i)
      floor_ += floor_share * luminance(means_.color(i)) / pairs;
  }

  Rgb gain(Shot shot, Rgb photographed) const {
    const Rgb modelled = means_.color(shot.view * lights_ + shot.light);
    const float overall = std::clamp(
        (luminance(photographed) + floor_) / (luminance(modelled) + floor_), min_gain, max_gain);
    Rgb ratio;
    for (int c = 0; c < 3; ++c) {
      ratio[c] = std::clamp((photographed[c] + floor_) / (modelled[c] + floor_), overall / max_tint,
                            overall * max_tint);
    }
    return ratio;
  }

 private:
  MeanBrightness means_;
  std::size_t lights_;
  /// Keeps the noise of nearly black photographs from setting their gains.
  float floor_ = 1e-9F;
};

}  // namespace

void estimate_gains(Photos& photos, const ReliefData& data) {
  if (photos.views.size() < min_views) return;
  const Modelled modelled(data, photos.lights, photos.views);
  for (Photo& photo : photos.all) photo.gain = modelled.gain(photo.shot, photo.color);
}

Image fit_response(const Capture& capture, const ReliefData& data, const Progress& progress) {
  const CaptureInfo& info = capture.info();
  if (info.views.size() < min_views) return {};
  const Choice lights(info.lights);
  const Choice views(info.views);
  const Modelled modelled(data, lights.directions, views.directions);

  // Measure the gain of each chosen photograph.
  Matrix measured(views.directions.size(), lights.directions.size());
  std::array logarithms{measured, measured, measured};
  const auto measure = [&](std::size_t shot) {
    const int view = views.places[info.shots[shot].view];
    const int light = lights.places[info.shots[shot].light];
    if (view < 0 || light < 0) return;
    const Rgb gain = modelled.gain({light, view}, shot_color(capture, shot));
    for (int c = 0; c < 3; ++c) logarithms[c](view, light) = std::log(gain[c]);
    measured(view, light) = 1;
  };
  parallel_for(info.shots.size(), measure, progress);

  // Smooth the logarithms, and divide by the smoothed weights, since some pairs may be missing.
  const Matrix over_views = views.kernel();
  const Matrix over_lights = lights.kernel();
  const auto smooth = [&](const Matrix& table) {
    return product(product(over_views.view(), table.view()).view(),
                   over_lights.view().transposed());
  };
  const Matrix weights = smooth(measured);
  Image response(direction_square::nodes, direction_square::nodes);
  for (int c = 0; c < 3; ++c) {
    const Matrix sums = smooth(logarithms[c]);
    for (std::size_t i = 0; i < response.pixel_count(); ++i) {
      // Far from every photograph, the gain returns to 1.
      constexpr float prior_weight = 1e-3F;
      response.values()[3 * i + c] =
          std::exp(sums.values()[i] / (weights.values()[i] + prior_weight));
    }
  }
  return response;
}

}  // namespace trama::relief
