// Photometric stereo (Woodham 1980) with an ambient term: each texel solves I = albedo (n . l) +
// ambient over its photographs. Shadows and highlights break that model, so it is solved by
// iteratively reweighted least squares, with Geman and McClure's weights.

#include "trama/fit/relief/normals.h"

#include "trama/core/parallel.h"
#include "trama/fit/relief/small_systems.h"

namespace trama::relief {
namespace {

/// The weight of a rejected sample. It is not zero, so that the equations stay solvable when nearly
/// all are rejected.
constexpr float outlier_weight = 1e-3F;
/// The heights so far may be wrong, so a sample that they shadow or hide keeps this much trust.
constexpr float min_trust = 0.02F;
/// The softness of the shadows that the heights predict. The real one is fitted later.
constexpr float guide_penumbra = 0.15F;
/// A height field has no overhangs, so a normal leans by about 87 degrees at most.
constexpr float min_normal_z = 0.05F;

struct Sample {
  Vec3 light;
  float value = 0;
  /// How well the sample is lit and seen, according to the heights found so far.
  float trust = 0;
  float weight = 0;
};

struct Lambertian {
  /// The normal times the albedo.
  Vec3 scaled;
  float ambient = 0;

  float at(Vec3 light) const { return dot(scaled, light) + ambient; }
};

Lambertian solve(std::span<const Sample> samples) {
  std::array<std::array<float, 4>, 5> sums{};
  for (const Sample& sample : samples) {
    const std::array<float, 4> row{sample.light.x, sample.light.y, sample.light.z, 1};
    for (std::size_t i = 0; i < 5; ++i) {
      const float factor = sample.weight * (i < 4 ? row[i] : sample.value);
      for (std::size_t j = 0; j < 4; ++j) sums[i][j] += factor * row[j];
    }
  }
  SmallSystem<4> system;
  for (std::size_t i = 0; i < 4; ++i) std::ranges::copy(sums[i], system.matrix[i].begin());
  std::ranges::copy(sums[4], system.right.begin());
  // Under lights in a narrow cone, ambient light looks much like a flatter normal. This small cost
  // lets it in only where grazing lights show it.
  constexpr double ambient_ridge = 0.02;
  system.matrix[3][3] *= 1 + ambient_ridge;
  // A slope that the lights leave undetermined becomes zero.
  constexpr double slope_ridge = 1e-5;
  for (std::size_t i = 0; i < 2; ++i) system.matrix[i][i] += slope_ridge * sums[3][3];
  auto x = system.solve();
  // Ambient light cannot be negative, so then solve without it.
  if (x[3] < 0) x = system.solve(0b0111);
  return {{static_cast<float>(x[0]), static_cast<float>(x[1]), static_cast<float>(x[2])},
          static_cast<float>(x[3])};
}

float quantile(std::vector<float>& values, float share) {
  const auto nth = values.begin() + static_cast<std::ptrdiff_t>(share * (values.size() - 1));
  std::nth_element(values.begin(), nth, values.end());
  return *nth;
}

/// Starts from the samples of middling brightness. Then each sample counts the less the further it
/// lies from the fit, which leaves out shadows below it and highlights above it.
Lambertian fit_texel(std::span<Sample> samples, std::vector<float>& scratch) {
  scratch.clear();
  for (const Sample& sample : samples) scratch.push_back(sample.value);
  // A sample that is this much darker than the texel's bright ones is taken to be in shadow.
  constexpr float shadow_share = 0.15F;
  constexpr float bright_quantile = 0.8F;
  const float dark = shadow_share * quantile(scratch, bright_quantile);
  std::erase_if(scratch, [dark](float value) { return value < dark; });
  // The first fit leaves out both ends of the rest, and more of the bright end, where the
  // highlights are. A texel with few samples cannot spare any.
  constexpr int min_samples_to_trim = 12;
  constexpr float low_quantile = 0.2F;
  constexpr float high_quantile = 0.7F;
  const bool few = scratch.size() < min_samples_to_trim;
  const float low = few ? dark : quantile(scratch, low_quantile);
  const float high = quantile(scratch, few ? 1 : high_quantile);
  for (Sample& sample : samples) {
    sample.weight =
        sample.trust * (sample.value >= low && sample.value <= high ? 1 : outlier_weight);
  }
  Lambertian fit = solve(samples);
  // Reweight and solve again. Each round costs as much as the first fit.
  constexpr int rounds = 4;
  for (int round = 0; round < rounds && !few; ++round) {
    float misfit = 0;
    float total = 1e-30F;
    for (const Sample& sample : samples) {
      misfit += sample.weight * std::abs(sample.value - fit.at(sample.light));
      total += sample.weight;
    }
    const float albedo = length(fit.scaled);
    // A sample at the tolerance keeps a quarter of its weight. The tolerance follows the mean
    // error, with a floor for a texel that fits exactly.
    constexpr float misfit_tolerance = 2.5F;
    constexpr float albedo_tolerance = 0.005F;
    const float per_tolerance =
        1 / (misfit_tolerance * misfit / total + albedo_tolerance * albedo + 1e-20F);
    for (Sample& sample : samples) {
      // Keeps the fourth power within a float.
      constexpr float max_off = 1e4F;
      const float off =
          std::min(std::abs(sample.value - fit.at(sample.light)) * per_tolerance, max_off);
      // The model is linear only for lights that are clearly above the texel's own horizon.
      constexpr float min_cosine = 0.1F;
      const bool faces =
          dot(fit.scaled, sample.light) > min_cosine * albedo && sample.value >= dark;
      sample.weight = sample.trust * (faces ? 1 : outlier_weight) / square(1 + off * off);
    }
    fit = solve(samples);
  }
  return fit;
}

}  // namespace

MatteFit fit_normals(const Photos& photos, const HeightTable& heights, const Progress& progress) {
  MatteFit fit{{photos.width, photos.height, 3}, {photos.width, photos.height, 1}};
  const auto fit_batch = [&](std::size_t first, std::size_t) {
    const TexelSamples batch =
        sample_texels(photos, photos.guide_count, heights, guide_penumbra, first);
    std::vector<Sample> samples(photos.guide_count);
    std::vector<float> scratch;
    for (std::size_t i = 0; i < batch.count; ++i) {
      for (std::size_t p = 0; p < samples.size(); ++p) {
        const Shot shot = photos.all[p].shot;
        samples[p] = {photos.lights[shot.light], luminance(batch.colors[p].get(i)),
                      min_trust + square(batch.lit[shot.light][i]) * batch.seen[shot.view][i]};
      }
      const Vec3 scaled = fit_texel(samples, scratch).scaled;
      const bool usable = is_finite(scaled) && std::isfinite(length(scaled));
      const Vec3 normal = usable ? normalize(scaled) : Vec3{0, 0, 1};
      const auto x = static_cast<int>((first + i) % photos.width);
      const auto y = static_cast<int>((first + i) / photos.width);
      fit.normals.set_rgb(x, y, normalize({normal.x, normal.y, std::max(normal.z, min_normal_z)}));
      fit.albedo.at(x, y) = usable ? length(scaled) : 0;
    }
  };
  parallel_runs(photos.texel_count(), batch_size, fit_batch, progress);
  return fit;
}

}  // namespace trama::relief
