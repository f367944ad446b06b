// Aligns photographs across their changing light. Each is matched, not with another photograph,
// but with what the others predict for its own light, so that shading is not taken for motion. From
// coarse to fine, a search finds whole pixels, and Lucas-Kanade steps find the fractions.
#include "trama/capture/rig/alignment.h"

#include "trama/capture/rig/alignment_level.h"
#include "trama/capture/rig/prediction.h"
#include "trama/capture/rig/statistics.h"
#include "trama/core/parallel.h"

namespace trama {
namespace {

/// A set in which nothing moved by this many texels is left as it is.
constexpr float min_set_motion = 0.3F;
/// Resampling costs a little sharpness, which a smaller motion does not repay.
constexpr float min_frame_motion = 0.08F;
constexpr int max_rounds = 16;

/// The share of a photograph's mismatch that a motion must explain. Shadows do move with the light,
/// and the more so the lower it or the camera is.
float min_explained(const Preview& preview) {
  return mix(0.9F, 0.25F, smoothstep(0.25F, 0.55F, std::min(preview.light.z, preview.view.z)));
}

/// Whether a photograph whose light is not among the low ones has moved by `min_reach` texels. Long
/// shadows on ribs can look exactly like a shift, so low lights alone prove nothing.
bool has_witness(const Previews& previews, float radius, float min_reach) {
  const float highest =
      std::ranges::max(for_each_preview(previews, [](const Preview& p) { return p.light.z; }));
  return std::ranges::any_of(previews, [&](const Preview& preview) {
    return preview.light.z >= std::min(0.4F, 0.8F * highest) &&
           preview.motion.reach(radius) >= min_reach;
  });
}

template <typename Items>
std::vector<Motion> motions_of(const Items& items) {
  std::vector<Motion> motions(items.size());
  std::ranges::transform(items, motions.begin(), &Items::value_type::motion);
  return motions;
}

/// Whether the shifts are mostly in step with the lights, as those of shadows and highlights are.
/// On ribs, only their part across the ribs shows.
bool follows_lights(const Previews& previews, const std::vector<Motion>& motions) {
  std::vector<float> shifts;
  std::array<std::vector<float>, 6> terms;
  for (std::size_t i = 0; i < previews.size(); ++i) {
    if (motions[i] == Motion{}) continue;
    const float x = previews[i].light.x;
    const float y = -previews[i].light.y;
    const Vec2 cast = Vec2{x, y} / std::max(previews[i].light.z, 0.2F);
    shifts.insert(shifts.end(), {motions[i].shift.x, motions[i].shift.y});
    const std::array<Vec2, 6> values{{{1, 0}, {0, 1}, {x, 0}, {0, y}, {y, x}, cast}};
    for (std::size_t t = 0; t < terms.size(); ++t)
      terms[t].insert(terms[t].end(), {values[t].x, values[t].y});
  }
  if (shifts.size() < 2 * terms.size()) return false;
  LinearSpan span;
  const auto unexplained_by = [&](std::size_t term_count) {
    for (std::size_t t = 0; t < term_count; ++t) span.add(terms[t]);
    const std::vector<float> rest = span.residual(shifts);
    return dot(rest, rest);
  };
  // A bump gives many photographs the same shift, which the first two terms explain.
  const float spread = unexplained_by(2);
  const float share = unexplained_by(terms.size()) / (spread + 1e-12F);
  // Few shifts fit a trend by chance, so they must fit it more closely.
  const float max_share = shifts.size() < 4 * terms.size() ? 0.3F : 0.55F;
  return share < max_share && spread > 0.25F * dot(shifts, shifts);
}

/// Places the photographs one by one, each against those before it, starting at the highest light.
void search_shifts(AlignmentLevel& level, Previews& previews, int radius,
                   const Progress& progress) {
  const std::size_t first =
      std::ranges::max_element(previews, {}, [](const Preview& p) { return p.light.z; }) -
      previews.begin();
  std::vector<bool> is_placed(previews.size());
  is_placed[first] = true;
  for (const std::size_t i : nearest_lights(previews, first, previews.size())) {
    progress.throw_if_cancelled();
    std::vector<std::size_t> others = nearest_lights(previews, i, previews.size());
    std::erase_if(others, [&](std::size_t other) { return !is_placed[other]; });
    others.resize(std::min(others.size(), max_predictors));
    const Vec2 shift = level.search(i, predict_contrast(previews, level.rows(), i, others), radius,
                                    std::max(0.5F, min_explained(previews[i])));
    if (shift != Vec2{}) {
      previews[i].motion.shift = previews[i].motion.shift + shift;
      level.place(i, previews[i].motion);
    }
    is_placed[i] = true;
  }
}

/// Each round moves only the photographs that are furthest out. One that moved spoils the
/// predictions of the others, and they must not follow it.
void refine_motions(AlignmentLevel& level, Previews& previews, float radius,
                    const Progress& progress) {
  std::vector<AlignmentLevel::Step> steps(previews.size());
  bool has_moved =
      std::ranges::any_of(previews, [](const Preview& p) { return p.motion != Motion{}; });
  for (int round = 0; round < max_rounds; ++round) {
    progress.throw_if_cancelled();
    parallel_for(previews.size(), [&](std::size_t i) {
      steps[i] = level.step(i, predict_contrast(previews, level.rows(), i,
                                                nearest_lights(previews, i, max_predictors)));
    });
    if (!has_moved && follows_lights(previews, motions_of(steps))) return;
    float largest = 0;
    for (std::size_t i = 0; i < previews.size(); ++i) {
      // Once the camera is known to have moved, less evidence will do.
      const float needed = previews[i].motion != Motion{}
                               ? 0.002F
                               : min_explained(previews[i]) * (has_moved ? 0.4F : 1);
      if (steps[i].explained < needed) steps[i].motion = {};
      largest = std::max(largest, steps[i].motion.reach(radius));
    }
    if (largest < (has_moved ? 0.04F : 0.15F) * level.pixel_size()) return;
    has_moved = true;
    parallel_for(previews.size(), [&](std::size_t i) {
      if (steps[i].motion.reach(radius) < (round < 3 ? 0.5F : 0.25F) * largest) return;
      // Two that disagree would otherwise swap their places.
      previews[i].motion = previews[i].motion + steps[i].motion * 0.8F;
      level.place(i, previews[i].motion);
    });
  }
}

/// Shifts in step with the lights turn a flat print's edges into what looks like relief, so the
/// predictions cannot show them. If shifts would explain most of the relief, they are the cause.
void flatten_false_relief(AlignmentLevel& level, Previews& previews, const Progress& progress) {
  std::vector<AlignmentLevel::Step> steps(previews.size());
  std::vector<float> shares(previews.size());
  for (int round = 0; round < 3; ++round) {
    progress.throw_if_cancelled();
    std::vector<float> mean(level.rows().columns());
    for (std::size_t i = 0; i < previews.size(); ++i) add_scaled(mean, level.rows().row(i), 1);
    parallel_for(previews.size(), [&](std::size_t i) { steps[i] = level.step(i, mean); });
    std::ranges::transform(steps, shares.begin(), &AlignmentLevel::Step::explained);
    if (median_of(shares) < 0.5F) return;
    parallel_for(previews.size(), [&](std::size_t i) {
      previews[i].motion = previews[i].motion + steps[i].motion;
      level.place(i, previews[i].motion);
    });
  }
}

/// Makes the place where most photographs are the steady one.
void subtract_usual_motion(Previews& previews, float radius, float negligible) {
  const auto usual = [&](const auto& part) {
    return median_of(for_each_preview(previews, [&](const Preview& p) { return part(p.motion); }));
  };
  const Motion common{
      {usual([](Motion m) { return m.shift.x; }), usual([](Motion m) { return m.shift.y; })},
      usual([](Motion m) { return m.zoom; }),
      usual([](Motion m) { return m.turn_rad; })};
  for (Preview& preview : previews) {
    preview.motion = preview.motion + common * -1;
    if (preview.motion.reach(radius) < negligible) preview.motion = {};
  }
}

float largest_motion(const Previews& previews, float radius) {
  return std::ranges::max(
      for_each_preview(previews, [&](const Preview& p) { return p.motion.reach(radius); }));
}

void align_on(AlignmentLevel level, Previews& previews, float radius, int search_radius,
              const Progress& progress) {
  const std::size_t count = previews.size();
  const std::vector<Motion> before = motions_of(previews);
  search_shifts(level, previews, search_radius, progress);
  refine_motions(level, previews, radius, progress);
  if (motions_of(previews) == before) return;
  flatten_false_relief(level, previews, progress);
  if (follows_lights(previews, motions_of(previews)) ||
      !has_witness(previews, radius, min_frame_motion)) {
    for (std::size_t i = 0; i < count; ++i) previews[i].motion = before[i];
  }
  subtract_usual_motion(previews, radius, min_frame_motion * level.pixel_size());
}

}  // namespace

void align_previews(const Capture& capture, Previews& previews, const Progress& progress) {
  const float radius = radius_of(capture.info());
  const Image& overview = previews[0].overview.image;
  const int side = std::max(overview.width(), overview.height());
  const auto align = [&](bool uses_windows, int max_side, int search_radius) {
    align_on(AlignmentLevel(previews, uses_windows, max_side), previews, radius, search_radius,
             progress);
  };
  const bool can_halve = std::min(overview.width(), overview.height()) >= 64;
  if (can_halve) align(false, side / 2, 6);
  align(false, side, can_halve ? 3 : 6);
  if (!previews[0].windows.empty()) {
    const int window_side = previews[0].windows[0].image.width();
    if (largest_motion(previews, radius) > window_side / 8.0F) {
      const auto retake = [&](std::size_t i) {
        Preview& preview = previews[i];
        if (preview.motion != Motion{})
          preview.windows = take_preview(capture, preview.shot, preview.motion).windows;
      };
      for_each_photograph(capture, previews.size(), retake, progress);
    }
    if (previews[0].overview.step > 4) align(true, window_side / 2, 5);
    align(true, window_side, 3);
  }
  if (has_witness(previews, radius, min_set_motion)) return;
  for (Preview& preview : previews) preview.motion = {};
}

}  // namespace trama
