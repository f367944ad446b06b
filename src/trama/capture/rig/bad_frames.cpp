#include "trama/capture/rig/bad_frames.h"

#include "trama/capture/rig/alignment_level.h"
#include "trama/capture/rig/prediction.h"
#include "trama/capture/rig/statistics.h"
#include "trama/core/exhaustive.h"
#include "trama/core/limits.h"

namespace trama {
namespace {

using Fault = BadFrame::Fault;

constexpr std::size_t neighbour_count = 6;
/// Below about 12 degrees over the horizon, a rim or a slight tilt can shade the whole sample.
constexpr float grazing_cosine = 0.2F;
/// Within this angle of the mirror direction, gloss may outshine and wash out everything.
constexpr float glare_deg = 8;

/// The value that `share` of the nearest photographs are below.
float among_neighbours(const Previews& previews, std::size_t index,
                       const std::vector<float>& values, float share) {
  std::vector<float> near;
  for (const std::size_t other : nearest_lights(previews, index, neighbour_count))
    near.push_back(values[other]);
  return quantile_of(std::move(near), share);
}

/// How well each photograph matches what the others predict, as it is and turned by 180 degrees.
struct Likeness {
  std::vector<float> upright;
  std::vector<float> turned;
};

/// Nothing is predicted from the `suspects`.
Likeness likeness_to_others(const Previews& previews, const std::vector<std::size_t>& suspects) {
  OverviewRows overviews(previews, 96);
  Patch patch{Image(overviews.width, overviews.height, 1)};
  for (std::size_t i = 0; i < previews.size(); ++i) {
    std::ranges::copy(overviews.rows.row(i), patch.image.values().begin());
    const Patch contrast = contrast_of(patch);
    std::ranges::copy(contrast.image.values(), overviews.rows.row(i).begin());
  }
  Likeness likeness;
  for (std::size_t i = 0; i < previews.size(); ++i) {
    std::vector<std::size_t> others = nearest_lights(previews, i, max_predictors);
    for (const std::size_t suspect : suspects) std::erase(others, suspect);
    std::vector<float> expected = predict_contrast(previews, overviews.rows, i, others);
    likeness.upright.push_back(cosine_between(overviews.rows.row(i), expected));
    std::ranges::reverse(expected);
    likeness.turned.push_back(cosine_between(overviews.rows.row(i), expected));
  }
  return likeness;
}

/// The energy of second differences over `gap` pixels, as a share of the squared brightness.
float detail_energy(std::span<const Patch> patches, int gap, bool is_along_rows) {
  const int dx = is_along_rows ? gap : 0;
  const int dy = gap - dx;
  double detail = 0;
  double brightness = 1e-20;
  for (const Patch& patch : patches) {
    const Image& image = patch.image;
    for (int y = dy; y < image.height() - dy; ++y) {
      for (int x = dx; x < image.width() - dx; ++x) {
        detail += square(image.at(x - dx, y - dy) + image.at(x + dx, y + dy) - 2 * image.at(x, y));
        brightness += square(image.at(x, y));
      }
    }
  }
  return static_cast<float>(detail / brightness);
}

}  // namespace

std::string_view BadFrame::description() const {
  switch (fault) {
    case Fault::black:
      return "is black, as if its lamp had not fired";
    case Fault::blown:
      return "is blown out (overexposed)";
    case Fault::upside_down:
      return "is upside down";
    case Fault::blurred:
      return "is blurred";
  }
  unreachable();
}

std::vector<BadFrame> find_black_and_blown(const Previews& previews) {
  const std::vector<float> levels = for_each_preview(previews, [](const Preview& preview) {
    return mean_of(preview.overview.image.values()) / std::max(preview.light.z, 0.02F);
  });
  const std::vector<float> clipped = for_each_preview(previews, &Preview::clipped_share);
  // A mirror is dark under most lights, so a black frame must also be far below the whole set.
  const float usual = median_of(levels);
  std::vector<BadFrame> found;
  for (std::size_t i = 0; i < previews.size(); ++i) {
    const float near = among_neighbours(previews, i, levels, 0.5F);
    const float black_share = previews[i].light.z > grazing_cosine ? 0.1F : 0.02F;
    if (previews[i].light.z > 0.02F && levels[i] < black_share * std::min(near, usual)) {
      found.push_back({previews[i].shot, Fault::black});
    } else if (clipped[i] > 0.3F &&
               clipped[i] > 8 * among_neighbours(previews, i, clipped, 0.75F) &&
               levels[i] > 1.5F * near && angle_from_mirror_deg(previews[i]) > glare_deg) {
      found.push_back({previews[i].shot, Fault::blown});
    }
  }
  return found;
}

std::vector<BadFrame> find_upside_down(const Previews& previews) {
  // A turned photograph makes its neighbours look turned too, so a second round does without it.
  std::vector<std::size_t> suspects;
  for (int round = 0; round < 2 && (round == 0 || !suspects.empty()); ++round) {
    const auto [upright, turned] = likeness_to_others(previews, suspects);
    suspects.clear();
    for (std::size_t i = 0; i < previews.size(); ++i) {
      if (turned[i] > 0.5F && turned[i] > upright[i] + 0.3F) suspects.push_back(i);
    }
  }
  std::vector<BadFrame> found;
  if (suspects.empty()) return found;
  // Ribs that are turned look like ribs that are shifted.
  const AlignmentLevel level(previews, false, 96);
  for (const std::size_t i : suspects) {
    const std::vector<float> expected =
        predict_contrast(previews, level.rows(), i, nearest_lights(previews, i, max_predictors));
    const std::vector<float> turned(expected.rbegin(), expected.rend());
    const float match = cosine_between(level.rows().row(i), turned);
    if (level.search(i, expected, 4, 0.85F * match) == Vec2{})
      found.push_back({previews[i].shot, Fault::upside_down});
  }
  return found;
}

std::vector<BadFrame> find_blurred(const Previews& previews) {
  // Blur takes fine detail and leaves coarse detail, while a flatter light takes both. A shaken
  // camera blurs along one axis, and in a large photograph the finest detail may be only noise.
  std::vector<bool> is_blurred(previews.size());
  for (const bool uses_windows : {false, true}) {
    if (uses_windows && previews[0].windows.empty()) break;
    // Where the others predict a photograph well, a slight blur shows too.
    const AlignmentLevel level(previews, uses_windows, limits::image_side);
    for (std::size_t i = 0; i < previews.size(); ++i) {
      const float share = level.explained_by_blur(
          i,
          predict_contrast(previews, level.rows(), i, nearest_lights(previews, i, max_predictors)));
      if (share > 0.65F && previews[i].light.z > 1.5F * grazing_cosine) is_blurred[i] = true;
    }
    for (const bool is_along_rows : {false, true}) {
      const auto energy = [&](const Preview& preview, int gap) {
        return detail_energy(uses_windows ? preview.windows : std::span(&preview.overview, 1), gap,
                             is_along_rows);
      };
      const std::vector<float> fine =
          for_each_preview(previews, [&](const Preview& preview) { return energy(preview, 1); });
      std::vector<float> sharpness = fine;
      for (std::size_t i = 0; i < previews.size(); ++i)
        sharpness[i] /= energy(previews[i], 4) + 1e-12F;
      for (std::size_t i = 0; i < previews.size(); ++i) {
        const float near = among_neighbours(previews, i, sharpness, 0.2F);
        if (sharpness[i] < 0.45F * near &&
            fine[i] < 0.35F * among_neighbours(previews, i, fine, 0.2F))
          is_blurred[i] = true;
      }
    }
  }
  std::vector<BadFrame> found;
  for (std::size_t i = 0; i < previews.size(); ++i) {
    if (is_blurred[i] && angle_from_mirror_deg(previews[i]) > glare_deg)
      found.push_back({previews[i].shot, Fault::blurred});
  }
  return found;
}

}  // namespace trama
