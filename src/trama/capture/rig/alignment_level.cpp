#include "trama/capture/rig/alignment_level.h"

#include "trama/capture/rig/statistics.h"
#include "trama/core/parallel.h"

namespace trama {

AlignmentLevel::AlignmentLevel(const Previews& previews, bool uses_windows, int max_side)
    : patches_(previews.size()) {
  parallel_for(previews.size(), [&](std::size_t i) {
    for (const Patch& patch :
         uses_windows ? previews[i].windows : std::span(&previews[i].overview, 1))
      patches_[i].push_back(contrast_of(halved(patch, max_side)));
  });
  const auto steadiest = std::ranges::min_element(
      previews, {}, [](const Preview& preview) { return length(preview.motion.shift); });
  for (const Patch& patch : patches_[steadiest - previews.begin()])
    origins_.push_back(patch.origin);
  width_ = patches_[0][0].image.width();
  height_ = patches_[0][0].image.height();
  rows_ = Matrix(previews.size(), origins_.size() * width_ * height_);
  parallel_for(previews.size(), [&](std::size_t i) { place(i, previews[i].motion); });
}

void AlignmentLevel::place(std::size_t index, Motion motion) {
  // The contrast at the very edge lacks its surroundings.
  constexpr float margin = 1.5F;
  float* to = rows_.row(index).data();
  for (std::size_t p = 0; p < origins_.size(); ++p) {
    const Patch& patch = patches_[index][p];
    const bool is_in_place = motion == Motion{} && patch.origin == origins_[p];
    for (int y = 0; y < height_; ++y) {
      for (int x = 0; x < width_; ++x, ++to) {
        const Vec2 point = origins_[p] + Vec2{x * patch.step, y * patch.step};
        const Vec2 at = (motion.moved(point) - patch.origin) / patch.step;
        if (std::min({at.x, at.y, width_ - 1 - at.x, height_ - 1 - at.y}) < margin) {
          *to = 0;
        } else {
          *to = is_in_place ? patch.image.at(x, y) : sample_cubic(patch.image.values(), width_, at);
        }
      }
    }
  }
}

Vec2 AlignmentLevel::search(std::size_t index, std::span<const float> expected, int radius,
                            float min_match) const {
  const std::span<const float> row = rows_.row(index);
  const float in_place = cosine_between(row, expected);
  if (in_place > 0.9F) return {};
  // A shift in a row is an offset in memory. What wraps around an edge meets the empty margins, or
  // adds a little noise.
  const std::size_t reach = static_cast<std::size_t>(radius) * (width_ + 1);
  if (row.size() < 4 * reach) return {};
  const float lengths = std::sqrt(dot(row, row)) * std::sqrt(dot(expected, expected)) + 1e-20F;
  // A shift must leave at most half of the mismatch.
  float best = std::max(min_match, (1 + in_place) / 2);
  Vec2 shift;
  for (int dy = -radius; dy <= radius; ++dy) {
    for (int dx = -radius; dx <= radius; ++dx) {
      const int offset = dy * width_ + dx;
      const std::size_t count = row.size() - std::abs(offset);
      const float match = dot(row.subspan(std::max(offset, 0), count),
                              expected.subspan(std::max(-offset, 0), count)) /
                          lengths;
      // Of the equal matches in a weave, the nearest wins.
      const Vec2 candidate{static_cast<float>(dx), static_cast<float>(dy)};
      const float score = match - 0.01F * length(candidate);
      if (score <= best) continue;
      best = score;
      shift = candidate;
    }
  }
  return shift * pixel_size();
}

template <typename Terms>
AlignmentLevel::Regression AlignmentLevel::regress(std::size_t index, const Terms& terms_at) const {
  const std::span<const float> row = rows_.row(index);
  Matrix terms(6, row.size());
  for (std::size_t p = 0; p < origins_.size(); ++p) {
    const Vec2 origin = origins_[p] / pixel_size();
    for (int y = 4; y < height_ - 4; ++y) {
      for (int x = 4; x < width_ - 4; ++x) {
        const std::size_t i = (p * height_ + y) * width_ + x;
        if (row[i] == 0) continue;
        const std::array<float, 5> values =
            terms_at(i, origin + Vec2{static_cast<float>(x), static_cast<float>(y)});
        for (std::size_t t = 0; t < values.size(); ++t) terms(t, i) = values[t];
        terms(5, i) = row[i];
      }
    }
  }
  Regression regression{.energy = dot(terms.row(5), terms.row(5))};
  for (std::size_t a = 0; a < 5; ++a) {
    for (std::size_t b = a; b < 5; ++b)
      regression.system.matrix[a][b] = dot(terms.row(a), terms.row(b));
    regression.system.right[a] = dot(terms.row(a), terms.row(5));
  }
  return regression;
}

float AlignmentLevel::explained_by_blur(std::size_t index, std::span<const float> expected) const {
  // A blur adds second differences, along whichever axes it spreads.
  const std::size_t down = width_;
  const auto [system, energy] = regress(index, [&](std::size_t i, Vec2 /*point*/) {
    const auto bend = [&](std::size_t gap) {
      return expected[i - gap] + expected[i + gap] - 2 * expected[i];
    };
    return std::array{expected[i], bend(2), bend(2 * down), bend(2 * down + 2), bend(2 * down - 2)};
  });
  const auto x = system.solve();
  // The variance of the blur along x plus that along y, in square pixels.
  const double variance = 8 * (x[1] + x[2] + 2 * x[3] + 2 * x[4]) / x[0];
  if (!(x[0] > 0) || variance < 1.2) return 0;
  return static_cast<float>(1 - (energy - system.gain(x)) /
                                    (energy - system.gain(system.solve(0b1)) + 1e-20));
}

AlignmentLevel::Step AlignmentLevel::step(std::size_t index,
                                          std::span<const float> expected) const {
  // The expected contrast, and its changes with the four parts of a motion.
  auto [system, energy] = regress(index, [&](std::size_t i, Vec2 point) {
    const Vec2 slope{(expected[i + 1] - expected[i - 1]) / 2,
                     (expected[i + width_] - expected[i - width_]) / 2};
    return std::array{expected[i], slope.x, slope.y, dot(slope, point), cross(point, slope)};
  });
  // Ribs say nothing of a motion along them, so a ridge holds that at zero.
  for (const std::size_t a : {1, 3}) {
    const double ridge = 0.02 * (system.matrix[a][a] + system.matrix[a + 1][a + 1]);
    system.matrix[a][a] += ridge;
    system.matrix[a + 1][a + 1] += ridge;
  }
  const double steady = energy - system.gain(system.solve(0b1));
  const auto shifted = system.solve(0b111);
  const auto turned = system.solve();
  // A turn and a zoom must earn their place, since they are fitted to noise more easily.
  const bool turns = energy - system.gain(turned) < 0.9 * (energy - system.gain(shifted));
  const auto& x = turns ? turned : shifted;
  // A photograph that hardly resembles the prediction cannot be placed by it.
  if (x[0] <= 0 || system.gain(x) < 0.25 * energy) return {};
  const auto part = [&](int i) { return static_cast<float>(-x[i] / x[0]); };
  Motion motion{Vec2{part(1), part(2)} * pixel_size(), part(3), part(4)};
  // The step is a tangent, and holds for about a pixel.
  const float pixels = motion.reach(length(origins_.back()) + length(origins_[0])) / pixel_size();
  motion = motion * (1 / std::max(pixels / 1.5F, 1.0F));
  return {motion, static_cast<float>(1 - (energy - system.gain(x)) / (steady + 1e-20))};
}

}  // namespace trama
