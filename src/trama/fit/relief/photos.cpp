// Chooses the photographs that the relief fit works on, reads them into 10 bits a channel, and
// weighs them.

#include "trama/fit/relief/photos.h"

#include <map>
#include <numeric>

#include "trama/capture/directions/spread_directions.h"
#include "trama/core/parallel.h"

namespace trama::relief {
namespace {

/// Views are added to the guides until they have this many different lights.
constexpr std::size_t enough_guides = 16;
/// These three trade memory and time against noise in the maps.
constexpr std::size_t max_guides = 160;
constexpr std::size_t other_views = 24;
constexpr std::size_t lights_of_other_views = 24;

using Shots = std::vector<std::size_t>;

/// Up to `count` of the shots, with their lights well spread.
Shots thin_out(const CaptureInfo& info, const Shots& shots, std::size_t count) {
  std::vector<Vec3> lights;
  for (const std::size_t shot : shots)
    lights.push_back(unit_vector(info.lights[info.shots[shot].light]));
  Shots kept;
  for (const int i : spread_directions(lights, count)) kept.push_back(shots[i]);
  std::ranges::sort(kept);
  return kept;
}

/// The guides, and then the others.
std::pair<Shots, Shots> choose_shots(const CaptureInfo& info, std::size_t max_photos) {
  std::vector<Shots> by_view(info.views.size());
  for (std::size_t s = 0; s < info.shots.size(); ++s) by_view[info.shots[s].view].push_back(s);
  std::vector<int> order(info.views.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int view) { return info.views[view].theta_deg; });

  // Other views are added to the guides only while the lights are too few, as they blur.
  Shots guides;
  std::vector<bool> has_light(info.lights.size());
  const std::size_t wanted = std::min(enough_guides, (info.lights.size() + 1) / 2 + 2);
  for (const int view : order) {
    if (static_cast<std::size_t>(std::ranges::count(has_light, true)) >=
        std::min(wanted, has_light.size()))
      break;
    const std::size_t room = std::min(max_photos, max_guides) - guides.size();
    for (const std::size_t shot : thin_out(info, by_view[view], room)) {
      guides.push_back(shot);
      has_light[info.shots[shot].light] = true;
    }
    by_view[view].clear();
  }

  Shots others;
  for (const int view : spread_directions(unit_vectors(info.views), other_views + 1)) {
    const Shots shots = thin_out(info, by_view[view], lights_of_other_views);
    if (guides.size() + others.size() + shots.size() > max_photos) break;
    others.insert(others.end(), shots.begin(), shots.end());
  }
  return {guides, others};
}

void read_photo(const Capture& capture, std::size_t shot, Photo& photo) {
  const std::size_t texels = capture.info().texel_count();
  std::vector<float> planes(3 * texels);
  capture.read({shot, 1, 0, texels}, planes);
  photo.color = mean_color(planes);
  photo.brightness = luminance(photo.color);
  // One hot pixel must not take the precision from all the others.
  constexpr int max_peak_over_mean = 2000;
  photo.peak =
      std::max(std::min(std::ranges::max(planes), max_peak_over_mean * photo.brightness), 1e-12F);
  photo.pixels.resize(texels);
  const float scale = square(1023) / photo.peak;
  for (int c = 0; c < 3; ++c) {
    for (std::size_t i = 0; i < texels; ++i) {
      const float root = std::sqrt(std::min(planes[c * texels + i], photo.peak) * scale);
      photo.pixels[i] |= static_cast<std::uint32_t>(std::lrint(root)) << (10 * c);
    }
  }
}

}  // namespace

Rgb mean_color(std::span<const float> planes) {
  const std::size_t texels = planes.size() / 3;
  Rgb mean;
  for (int c = 0; c < 3; ++c) {
    const std::span<const float> plane = planes.subspan(c * texels, texels);
    mean[c] = static_cast<float>(std::reduce(plane.begin(), plane.end(), 0.0) / texels);
  }
  return mean;
}

std::size_t useful_photos(const CaptureInfo& capture) {
  const auto [guides, others] = choose_shots(capture, capture.shots.size());
  return guides.size() + others.size();
}

Photos read_photos(const Capture& capture, std::size_t max_photos, const Progress& progress) {
  const CaptureInfo& info = capture.info();
  auto [shots, others] = choose_shots(info, max_photos);
  Photos photos{.width = info.width, .height = info.height, .guide_count = shots.size()};
  shots.insert(shots.end(), others.begin(), others.end());

  std::map<int, int> light_places;
  std::map<int, int> view_places;
  const auto place = [](std::map<int, int>& places, int index, Direction direction,
                        std::vector<Vec3>& list) {
    const auto [entry, is_new] = places.emplace(index, list.size());
    if (is_new) list.push_back(unit_vector(direction));
    return entry->second;
  };
  for (const std::size_t s : shots) {
    const Shot shot = info.shots[s];
    photos.all.push_back({{place(light_places, shot.light, info.lights[shot.light], photos.lights),
                           place(view_places, shot.view, info.views[shot.view], photos.views)}});
  }
  parallel_for(
      shots.size(),
      [&, &list = shots](std::size_t i) { read_photo(capture, list[i], photos.all[i]); }, progress);
  // Weigh the photographs. An error shows more in a dark picture, so those count more, up to the
  // limit that `dark_offset` sets. Oblique views count less, because any error in a texel's height
  // or in their registration blurs the maps.
  constexpr float dark_offset = 0.2F;
  constexpr float oblique_weight = 0.25F;
  float typical = 1e-12F;
  for (const Photo& photo : photos.all) typical += photo.brightness / photos.all.size();
  for (std::size_t p = 0; p < photos.all.size(); ++p) {
    Photo& photo = photos.all[p];
    const float sharpness =
        p < photos.guide_count ? 1 : oblique_weight * photos.views[photo.shot.view].z;
    photo.weight = sharpness * typical / (photo.brightness + dark_offset * typical);
  }
  return photos;
}

}  // namespace trama::relief
