// Fills the gaps in a grid of lights and views by local linear regression: a missing photograph is
// the value, at its directions, of a plane fitted to the nearest ones by weighted least squares.
#include "trama/capture/directions/pair_grid.h"

#include <map>
#include <numeric>

#include "trama/capture/directions/direction_grid.h"
#include "trama/capture/directions/spread_directions.h"
#include "trama/core/limits.h"
#include "trama/core/matrix.h"

namespace trama {
namespace {

/// A grid may have this many pairs for each shot, or `always_allowed_pairs` if that is more. A
/// larger one would follow scattered directions more closely, but cost the fit more made-up images.
constexpr std::size_t max_pairs_per_shot = 4;
constexpr std::size_t always_allowed_pairs = 4096;
/// The plane has 7 unknowns. More neighbours would average out more noise, but blur more.
constexpr std::size_t neighbour_count = 16;
/// Ridge regularisation of the plane's slopes, relative to the squared distance to the nearest
/// shot. A larger one would extrapolate less wildly, but follow a real trend less well.
constexpr float relative_ridge = 0.003F;

/// Puts `count` evenly spread directions into `kept`, and returns the place of each of `all` there,
/// or -1. If that is all of them, they stay in their order.
std::vector<int> keep_spread(const std::vector<Direction>& all, std::size_t count,
                             std::vector<Direction>& kept) {
  std::vector<int> places(all.size(), -1);
  if (count == all.size()) {
    kept = all;
    std::iota(places.begin(), places.end(), 0);
    return places;
  }
  for (const int i : spread_directions(unit_vectors(all), count, Spacing::on_sphere)) {
    places[i] = static_cast<int>(kept.size());
    kept.push_back(all[i]);
  }
  return places;
}

/// A shot's offset from a pair: 1, then the differences of the lights and of the views.
using Offset = std::array<float, 7>;

/// Rescales the weights so that the blend is the value at the pair of a plane fitted to the shots.
void follow_trend(std::vector<WeightedShot>& shots, const std::vector<Offset>& offsets,
                  float ridge) {
  std::array<std::array<double, 7>, 7> moments{};
  for (std::size_t s = 0; s < shots.size(); ++s) {
    for (int a = 0; a < 7; ++a) {
      for (int b = 0; b < 7; ++b) moments[a][b] += shots[s].weight * offsets[s][a] * offsets[s][b];
    }
  }
  for (int a = 1; a < 7; ++a) moments[a][a] += ridge * moments[0][0];
  // Gauss-Seidel iteration on the normal equations.
  constexpr int sweeps = 100;
  std::array<double, 7> solution{};
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (int a = 6; a >= 0; --a) {  // ending on the constant makes the weights sum to 1
      double rest = a == 0 ? 1 : 0;
      for (int b = 0; b < 7; ++b) rest -= b == a ? 0 : moments[a][b] * solution[b];
      solution[a] = rest / moments[a][a];
    }
  }
  for (std::size_t s = 0; s < shots.size(); ++s) {
    shots[s].weight *=
        std::inner_product(solution.begin(), solution.end(), offsets[s].begin(), 0.0);
  }
}

}  // namespace

PairGrid::PairGrid(const CaptureInfo& info)
    : info_(info),
      light_vectors_(unit_vectors(info.lights)),
      view_vectors_(unit_vectors(info.views)) {
  const auto max_pairs = std::clamp<std::size_t>(max_pairs_per_shot * info.shots.size(),
                                                 always_allowed_pairs, limits::direction_pairs);
  std::size_t lights = info.lights.size();
  std::size_t views = info.views.size();
  while (lights * views > max_pairs) --(lights > views ? lights : views);
  const std::vector<int> light_places = keep_spread(info.lights, lights, lights_);
  const std::vector<int> view_places = keep_spread(info.views, views, views_);
  shot_of_pair_.assign(lights * views, -1);
  for (std::size_t s = 0; s < info.shots.size(); ++s) {
    const int light = light_places[info.shots[s].light];
    const int view = view_places[info.shots[s].view];
    if (light >= 0 && view >= 0) shot_of_pair_[view * lights + light] = static_cast<int>(s);
  }
}

std::vector<WeightedShot> PairGrid::shots_for(std::size_t pair) const {
  if (shot_of_pair_[pair] >= 0) return {{static_cast<std::uint32_t>(shot_of_pair_[pair]), 1}};
  const Vec3 light = unit_vector(lights_[pair % lights_.size()]);
  const Vec3 view = unit_vector(views_[pair / lights_.size()]);
  const auto offset_of = [&](std::uint32_t shot) {
    const Vec3 l = light_vectors_[info_.shots[shot].light] - light;
    const Vec3 v = view_vectors_[info_.shots[shot].view] - view;
    return Offset{1, l.x, l.y, l.z, v.x, v.y, v.z};
  };
  // Parallax makes another view differ more than another light at the same angle does.
  constexpr float view_emphasis = 2.5F;
  std::vector<std::pair<float, std::uint32_t>> by_distance(info_.shots.size());
  for (std::uint32_t s = 0; s < by_distance.size(); ++s) {
    const Vec3 l = light_vectors_[info_.shots[s].light] - light;
    const Vec3 v = view_vectors_[info_.shots[s].view] - view;
    by_distance[s] = {dot(l, l) + view_emphasis * dot(v, v) + 1e-6F, s};
  }
  const std::size_t count = std::min(neighbour_count, by_distance.size());
  std::ranges::partial_sort(by_distance, by_distance.begin() + count);
  std::vector<WeightedShot> shots;
  std::vector<Offset> offsets;
  for (const auto& [distance, shot] : std::span(by_distance).first(count)) {
    shots.push_back({shot, square(by_distance[0].first / distance)});
    offsets.push_back(offset_of(shot));
  }
  follow_trend(shots, offsets, relative_ridge * by_distance[0].first);
  return shots;
}

Image slice(const Capture& capture, Direction light, Direction view) {
  const PairGrid pairs(capture.info());
  const DirectionGrid light_grid(pairs.lights());
  const DirectionBlend lights = light_grid.blend(unit_vector(light));
  const DirectionBlend views = DirectionGrid(pairs.views()).blend(unit_vector(view));
  std::map<std::uint32_t, float> weights;
  for (int v = 0; v < 3; ++v) {
    for (int l = 0; l < 3; ++l) {
      const float weight = views.weight[v] * lights.weight[l];
      if (weight < 1e-5F) continue;
      const std::size_t pair = views.index[v] * pairs.lights().size() + lights.index[l];
      for (const WeightedShot part : pairs.shots_for(pair))
        weights[part.shot] += weight * part.weight;
    }
  }
  Image image(capture.info().width, capture.info().height);
  for (const auto& [shot, weight] : weights) {
    Image photograph = read_shot(capture, shot);
    encode_srgb(photograph.values());
    add_scaled(image.values(), photograph.values(), weight);
  }
  decode_srgb(image.values());
  const float fade = light_grid.light_fade(unit_vector(light), lights);
  for (float& value : image.values()) value = std::max(value * fade, 0.0F);
  return image;
}

}  // namespace trama
