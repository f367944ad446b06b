// Checks a capture's axes by integrability. Photometric stereo (Woodham 1980) gives a slope for
// each cell. The slopes of a real surface have no curl, and those found with swapped or mirrored
// axes do.
#include "trama/capture/check_axes.h"

#include <array>

#include "trama/capture/shot_batches.h"
#include "trama/capture/subset_capture.h"

namespace trama {
namespace {

/// Cells of this many texels a side average out noise and JPEG's ringing.
constexpr int cell = 2;
/// Photometric stereo assumes a view from above, and lights that cast few shadows. Wider limits
/// would admit more captures and more lights, but give worse slopes.
constexpr float max_view_theta_deg = 30;
constexpr float max_light_theta_deg = 65;
/// Caps a slope at about 3, so that a few wrong normals cannot dominate the sums.
constexpr float min_normal_z = 0.3F;
/// The best axes win clearly if the next have this many times their curl, plus the margin. Larger
/// values would give fewer false alarms, and miss more captures whose axes are wrong.
constexpr float clear_ratio = 1.25F;
constexpr float clear_margin = 0.04F;

/// The shots of the view nearest to the normal, without the grazing lights that shadows spoil.
std::vector<std::size_t> frontal_shots(const CaptureInfo& info) {
  const auto view = std::ranges::min_element(info.views, {}, &Direction::theta_deg);
  std::vector<std::size_t> shots;
  for (std::size_t s = 0; s < info.shots.size() && view->theta_deg <= max_view_theta_deg; ++s) {
    const Shot shot = info.shots[s];
    if (shot.view == view - info.views.begin() &&
        info.lights[shot.light].theta_deg <= max_light_theta_deg)
      shots.push_back(s);
  }
  return shots;
}

/// The tilt of each cell's normal along phi 0 and phi 90, by least squares. Empty if the lights
/// lie in a plane.
std::vector<Vec2> photometric_tilts(const Capture& capture, int columns, int rows,
                                    const Progress& progress) {
  const CaptureInfo& info = capture.info();
  std::array<Vec3, 3> moments{};
  std::vector<Vec3> sums(static_cast<std::size_t>(columns) * rows);
  const auto add_batch = [&](const ShotBatch& batch) {
    for (std::size_t s = 0; s < batch.count; ++s) {
      const Vec3 light = unit_vector(info.lights[info.shots[batch.first + s].light]);
      for (int axis = 0; axis < 3; ++axis)
        moments[axis] += light * (light[axis] / info.shots.size());
      const float* green = &batch.shot(s)[info.texel_count()];
      for (int y = 0; y < rows * cell; ++y) {
        for (int x = 0; x < columns * cell; ++x)
          sums[y / cell * columns + x / cell] += light * green[y * info.width + x];
      }
    }
  };
  for_each_batch(capture, add_batch, progress);
  const std::array inverse{cross(moments[1], moments[2]), cross(moments[2], moments[0]),
                           cross(moments[0], moments[1])};
  if (dot(inverse[0], moments[0]) < 1e-5F) return {};
  std::vector<Vec2> tilts(sums.size());
  for (std::size_t i = 0; i < sums.size(); ++i) {
    const Vec3 normal =
        normalize({dot(inverse[0], sums[i]), dot(inverse[1], sums[i]), dot(inverse[2], sums[i])});
    tilts[i] = Vec2{normal.x, normal.y} / std::max(normal.z, min_normal_z);
  }
  return tilts;
}

/// The curl's share of the energy in the changes of the tilts, if the phis point along `axes`.
float curl_share(const std::vector<Vec2>& tilts, int columns, Axes axes) {
  constexpr std::array<Vec2, 4> sides{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  std::vector<Vec2> turned(tilts.size());
  std::ranges::transform(tilts, turned.begin(), [&](Vec2 tilt) {
    return sides[static_cast<int>(axes.phi_0)] * tilt.x +
           sides[static_cast<int>(axes.phi_90)] * tilt.y;
  });
  const auto [curl, divergence, mixed] = slope_changes(turned, columns);
  return static_cast<float>(curl / (curl + divergence));
}

/// Where `side` really is, if right and up are really along `axes`.
Side moved(Side side, Axes axes) {
  const int start = static_cast<int>(axes.phi_0);
  return static_cast<Side>(
      wrap(start + static_cast<int>(side) * (static_cast<int>(axes.phi_90) - start), 4));
}

}  // namespace

SlopeChanges slope_changes(std::span<const Vec2> tilts, int columns) {
  // Both sums start just above zero, so that a flat sample has as much of each, as noise does.
  SlopeChanges sums{1e-8 * tilts.size(), 1e-8 * tilts.size()};
  for (std::size_t i = 0; i + columns + 1 < tilts.size(); ++i) {
    if ((i + 1) % columns == 0) continue;
    const std::size_t below = i + columns;
    const Vec2 rightwards = tilts[i + 1] + tilts[below + 1] - tilts[i] - tilts[below];
    const Vec2 upwards = tilts[i] + tilts[i + 1] - tilts[below] - tilts[below + 1];
    const float curl = rightwards.y - upwards.x;
    const float divergence = rightwards.x + upwards.y;
    sums.curl += square(curl);
    sums.divergence += square(divergence);
    sums.mixed += curl * divergence;
  }
  return sums;
}

std::optional<AxesCheck> check_axes(const Capture& capture, Axes opened_with,
                                    const Progress& progress) {
  const int columns = capture.info().width / cell;
  const int rows = capture.info().height / cell;
  std::vector<std::size_t> shots = frontal_shots(capture.info());
  if (shots.size() < 4 || std::min(columns, rows) < 8) return std::nullopt;
  const std::vector<Vec2> tilts =
      photometric_tilts(SubsetCapture(capture, std::move(shots)), columns, rows, progress);
  if (tilts.empty()) return std::nullopt;

  std::vector<std::pair<float, Axes>> fits;
  for (const Axes axes : {Axes{}, Axes{Side::right, Side::down}, Axes{Side::up, Side::right},
                          Axes{Side::up, Side::left}}) {
    fits.emplace_back(curl_share(tilts, columns, axes), axes);
  }
  const float share = fits[0].first;
  std::ranges::sort(fits, {}, &std::pair<float, Axes>::first);
  const auto [best_share, best] = fits[0];
  return AxesCheck{share,
                   {moved(opened_with.phi_0, best), moved(opened_with.phi_90, best)},
                   best_share,
                   clear_ratio * best_share + clear_margin < fits[1].first};
}

}  // namespace trama
