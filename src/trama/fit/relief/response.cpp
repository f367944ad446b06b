#include "trama/fit/relief/response.h"

#include "trama/capture/directions/spread_directions.h"
#include "trama/core/matrix.h"
#include "trama/core/parallel.h"
#include "trama/material/relief/direction_square.h"
#include "trama/material/relief/mean_brightness.h"

namespace trama::relief {
namespace {

constexpr std::size_t min_views = 6;
constexpr std::size_t max_directions = 81;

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
        weights(n, d) =
            std::exp(std::max((nearest - 1 + dot(directions[d], nodes[n])) / variance, -20.0F));
      }
    }
    return weights;
  }
};

/// Where single rows are cheap to read, a few of them stand for the photograph.
Rgb shot_color(const Capture& capture, std::size_t shot) {
  const CaptureInfo& info = capture.info();
  const bool whole = capture.access() == Capture::Access::by_shot || info.height <= 32;
  const std::size_t runs = whole ? 1 : 32;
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
    for (std::size_t i = 0; i < pairs; ++i) floor_ += 0.02F * luminance(means_.color(i)) / pairs;
  }

  Rgb gain(Shot shot, Rgb photographed) const {
    const Rgb modelled = means_.color(shot.view * lights_ + shot.light);
    const float overall = std::clamp(
        (luminance(photographed) + floor_) / (luminance(modelled) + floor_), 0.15F, 8.0F);
    Rgb ratio;
    for (int c = 0; c < 3; ++c) {
      // A stronger tint would show in white highlights.
      ratio[c] = std::clamp((photographed[c] + floor_) / (modelled[c] + floor_), overall / 1.7F,
                            overall * 1.7F);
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
      response.values()[3 * i + c] = std::exp(sums.values()[i] / (weights.values()[i] + 1e-3F));
    }
  }
  return response;
}

}  // namespace trama::relief
