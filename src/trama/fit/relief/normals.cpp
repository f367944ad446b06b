#include "trama/fit/relief/normals.h"

#include "trama/core/parallel.h"
#include "trama/fit/relief/small_systems.h"

namespace trama::relief {
namespace {

struct Sample {
  Vec3 light;
  float value = 0;
  /// How far the heights so far believe that it is lit and seen.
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
  system.matrix[3][3] *= 1 + 0.02;
  for (std::size_t i = 0; i < 2; ++i) system.matrix[i][i] += 1e-5 * sums[3][3];
  auto x = system.solve();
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
  const float dark = 0.15F * quantile(scratch, 0.8F);
  std::erase_if(scratch, [dark](float value) { return value < dark; });
  const bool few = scratch.size() < 12;
  const float low = few ? dark : quantile(scratch, 0.2F);
  const float high = quantile(scratch, few ? 1 : 0.7F);
  for (Sample& sample : samples) {
    sample.weight = sample.trust * (sample.value >= low && sample.value <= high ? 1 : 1e-3F);
  }
  Lambertian fit = solve(samples);
  for (int round = 0; round < 4 && !few; ++round) {
    float misfit = 0;
    float total = 1e-30F;
    for (const Sample& sample : samples) {
      misfit += sample.weight * std::abs(sample.value - fit.at(sample.light));
      total += sample.weight;
    }
    const float albedo = length(fit.scaled);
    const float per_tolerance = 1 / (2.5F * misfit / total + 0.005F * albedo + 1e-20F);
    for (Sample& sample : samples) {
      const float off =
          std::min(std::abs(sample.value - fit.at(sample.light)) * per_tolerance, 1e4F);
      const bool faces = dot(fit.scaled, sample.light) > 0.1F * albedo && sample.value >= dark;
      sample.weight = sample.trust * (faces ? 1 : 1e-3F) / square(1 + off * off);
    }
    fit = solve(samples);
  }
  return fit;
}

}  // namespace

MatteFit fit_normals(const Photos& photos, const HeightTable& heights, const Progress& progress) {
  MatteFit fit{{photos.width, photos.height, 3}, {photos.width, photos.height, 1}};
  const auto fit_batch = [&](std::size_t first, std::size_t) {
    const TexelSamples batch = sample_texels(photos, photos.guide_count, heights, 0.15F, first);
    std::vector<Sample> samples(photos.guide_count);
    std::vector<float> scratch;
    for (std::size_t i = 0; i < batch.count; ++i) {
      for (std::size_t p = 0; p < samples.size(); ++p) {
        const Shot shot = photos.all[p].shot;
        samples[p] = {photos.lights[shot.light], luminance(batch.colors[p].get(i)),
                      0.02F + square(batch.lit[shot.light][i]) * batch.seen[shot.view][i]};
      }
      const Vec3 scaled = fit_texel(samples, scratch).scaled;
      const bool usable = is_finite(scaled) && std::isfinite(length(scaled));
      const Vec3 normal = usable ? normalize(scaled) : Vec3{0, 0, 1};
      const auto x = static_cast<int>((first + i) % photos.width);
      const auto y = static_cast<int>((first + i) / photos.width);
      fit.normals.set_rgb(x, y, normalize({normal.x, normal.y, std::max(normal.z, 0.05F)}));
      fit.albedo.at(x, y) = usable ? length(scaled) : 0;
    }
  };
  parallel_runs(photos.texel_count(), batch_size, fit_batch, progress);
  return fit;
}

}  // namespace trama::relief
