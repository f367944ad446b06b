// Multi-view stereo by a sweep over heights. For each texel and each of some heights around the
// present one, it compares the view from above with the oblique views at the places to which
// parallax moves that point. The height where they agree best wins.

#include "trama/fit/relief/stereo.h"

#include "trama/core/parallel.h"
#include "trama/fit/relief/blur.h"
#include "trama/fit/relief/small_systems.h"

namespace trama::relief {
namespace {

/// The heights that a texel tries, and the most oblique views. The time grows with their product.
constexpr int candidates = 13;
constexpr std::size_t max_pairs = 12;
/// A view must shift a point by this many texels for each texel of height, or it tells too little.
constexpr float min_baseline = 0.15F;
/// Views beyond 63 degrees see too little of the hollows.
constexpr float min_view_cosine = 0.45F;
/// Two photographs are compared only if their lights are this close, so that their shading agrees.
constexpr int max_light_difference_deg = 12;
/// The heights so far may be wrong, so a view from which they hide a texel still counts a little.
constexpr float hidden_weight = 0.02F;
/// The cost is the length of the difference, which resists outliers. This rounds its tip, so that a
/// parabola can find the minimum.
constexpr float cost_smoothing = 1e-4F;

/// Sums of photographs by the azimuth of their light, relative to their surroundings. That takes
/// out most of what gloss and sheen change between views.
Image contrast(const Photos& photos, const std::vector<const Photo*>& chosen) {
  Image sums(photos.width, photos.height, 3);
  for (const Photo* photo : chosen) {
    const int group =
        static_cast<int>(direction_of(photos.lights[photo->shot.light]).phi_deg / 120) % 3;
    const float scale = 1 / std::sqrt(photo->brightness + 1e-12F);
    for (std::size_t i = 0; i < photo->pixels.size(); ++i) {
      sums.values()[3 * i + group] += dot(photo->root(i), grey(scale));
    }
  }
  // The surroundings reach 7 texels to each side. Coarser patterns are divided out.
  constexpr int surroundings_passes = 3;
  const Image surroundings = blur(sums, surroundings_passes);
  for (std::size_t i = 0; i < sums.values().size(); ++i) {
    sums.values()[i] /= surroundings.values()[i] + 1e-3F;
  }
  return sums;
}

Vec3 bilinear(const Image& image, Vec2 at) {
  const Vec2 corner{std::floor(at.x), std::floor(at.y)};
  const auto inside = [](float i, int size) {
    return i >= 0 && i < size ? static_cast<int>(i) : wrap(static_cast<int>(i), size);
  };
  const int left = inside(corner.x, image.width());
  const int right = inside(corner.x + 1, image.width());
  const auto row = [&](int y) {
    return mix(image.rgb(left, y), image.rgb(right, y), at.x - corner.x);
  };
  return mix(row(inside(corner.y, image.height())), row(inside(corner.y + 1, image.height())),
             at.y - corner.y);
}

}  // namespace

Stereo::Stereo(const Photos& photos) : photos_(photos) {
  for (int view = 1; view < std::ssize(photos.views) && pairs_.size() < max_pairs; ++view) {
    const float baseline = length(parallax(photos.views[view]) - parallax(photos.views[0]));
    if (baseline > min_baseline && photos.views[view].z > min_view_cosine) pairs_.push_back({view});
  }
  parallel_for(pairs_.size(), [&](std::size_t k) {
    std::vector<const Photo*> oblique;
    std::vector<const Photo*> above;
    for (const Photo& photo : photos.all) {
      if (photo.shot.view != pairs_[k].view) continue;
      const auto likeness = [&](const Photo& other) {
        return other.shot.view == 0
                   ? dot(photos.lights[other.shot.light], photos.lights[photo.shot.light])
                   : -2;
      };
      const Photo& twin = *std::ranges::max_element(photos.all, {}, likeness);
      if (likeness(twin) < std::cos(radians(max_light_difference_deg))) continue;
      oblique.push_back(&photo);
      above.push_back(&twin);
    }
    if (!oblique.empty())
      pairs_[k] = {pairs_[k].view, contrast(photos, oblique), contrast(photos, above)};
  });
  std::erase_if(pairs_, [](const Pair& pair) { return pair.above.empty(); });
}

Stereo::Match Stereo::search(const ReliefGeometry& geometry, float reach) const {
  const int width = photos_.width;
  const float step = 2 * reach / (candidates - 1);
  const HeightTable table = make_height_table(geometry);

  // Sum each candidate's cost over the views, and over a small window.
  Image costs(width, photos_.height, candidates);
  parallel_runs(costs.pixel_count(), batch_size, [&](std::size_t first, std::size_t end) {
    const std::vector<FloatBatch> seen =
        visibility(photos_, table, photos_.views, view_penumbra, first);
    for (std::size_t i = first; i < end; ++i) {
      const std::size_t row = i / width;
      const Vec2 foot{static_cast<float>(i % width), static_cast<float>(row)};
      const float lowest = geometry.heights.values()[i] * width - reach;
      for (const Pair& pair : pairs_) {
        const float weight = seen[pair.view][i - first] + hidden_weight;
        const Vec2 shift = parallax(photos_.views[pair.view]);
        const Vec3 above =
            bilinear(pair.above, foot + parallax(photos_.views[0]) * (lowest + reach));
        for (int k = 0; k < candidates; ++k) {
          const Vec3 off = bilinear(pair.oblique, foot + shift * (lowest + k * step)) - above;
          costs.values()[i * candidates + k] += weight * std::sqrt(dot(off, off) + cost_smoothing);
        }
      }
    }
  });
  costs = blur(std::move(costs), 1);

  // Take the best candidate. It is fully certain if it costs at most half of the mean.
  Match match{geometry.heights, {width, photos_.height, 1}};
  for (std::size_t i = 0; i < costs.pixel_count(); ++i) {
    const std::span<const float> cost = costs.values().subspan(i * candidates, candidates);
    float mean = 0;
    for (const float value : cost) mean += value / candidates;
    match.heights.values()[i] += (lowest_place(cost) * step - reach) / width;
    match.certainty.values()[i] = square(saturate(2 * (1 - std::ranges::min(cost) / mean)));
  }
  return match;
}

}  // namespace trama::relief
