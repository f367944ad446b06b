// Calibrates the depth of a relief by analysis by synthesis. Heights that were integrated from
// normals are too flat for real cloth. So a pattern search over three numbers (a stretch, a rise,
// and a deepening of the hollows) renders the relief with its shadows and parallax, and keeps the
// heights that match the photographs best.

#include "trama/fit/relief/depth.h"

#include <numeric>

#include "trama/core/parallel.h"
#include "trama/fit/relief/blur.h"
#include "trama/material/relief/relief_shading.h"

namespace trama::relief {
namespace {

/// How much each trial renders. More costs time, and makes the cost depend less on the sample.
constexpr std::size_t max_depth_photos = 128;
constexpr std::size_t batches_per_photo = 48;
/// This share of a photograph's energy is added to its error. The cost then never reaches zero,
/// where the preference for small changes, which multiplies it, would have no effect.
constexpr double shading_error_floor = 1e-4;
/// A light counts as grazing from about 55 degrees off the normal.
constexpr float grazing_cosine = 0.58F;
/// With fewer, the ratio of grazing to high light would show the slopes towards single lights.
constexpr int min_lights_of_each_kind = 4;
/// Added to both sides of that ratio, so that it tends to 1 in black texels, and not to noise.
constexpr float dark_offset = 0.05F;
/// A larger ratio is taken for the glint of fibres, and not for openness.
constexpr float max_openness = 1.15F;

/// The squared error of the square root of the luminance, which is near to what the eye sees,
/// after the gain that suits this photograph best.
double photo_error(const Photos& photos, std::size_t p, const ReliefTables& tables) {
  const Photo& photo = photos.all[p];
  ShadingPoints points{.count = batch_size};
  points.dither.fill(grey(0.5F));
  points.view.fill(photos.views[photo.shot.view]);
  Vec3Batch lights;
  lights.fill(photos.lights[photo.shot.light]);
  double photographed = 0;
  double shaded = 1e-30;
  double product = 0;
  for (std::size_t batch = 0; batch < batches_per_photo; ++batch) {
    const double place = std::fmod((p * batches_per_photo + batch) * std::numbers::phi, 1);
    const auto texel = [&](std::size_t i) {
      return (static_cast<std::size_t>(place * photos.texel_count()) + i) % photos.texel_count();
    };
    for (std::size_t i = 0; i < batch_size; ++i) {
      const std::size_t row = texel(i) / photos.width;
      points.u[i] = (texel(i) % photos.width + 0.5F) / photos.width;
      points.v[i] = (row + 0.5F) / photos.height;
    }
    RgbBatch values;
    shade_relief(tables, {}, points, {&lights, 1}, {&values, 1}, {});
    for (std::size_t i = 0; i < batch_size; ++i) {
      const Rgb root = photo.root(texel(i));
      photographed += luminance(root * root);
      shaded += luminance(values.get(i));
      product += std::sqrt(luminance(root * root) * luminance(values.get(i)));
    }
  }
  return std::max(photographed - product * product / shaded, 0.0) +
         shading_error_floor * photographed;
}

}  // namespace

Image openness(const Photos& photos) {
  // Channel 0 sums the guides under grazing lights, and channel 1 the others.
  Image sums(photos.width, photos.height, 2);
  std::array<int, 2> counts{};
  for (const Photo& photo : std::span(photos.all).first(photos.guide_count)) {
    const int kind = photos.lights[photo.shot.light].z < grazing_cosine ? 0 : 1;
    ++counts[kind];
    const float scale = 1 / std::sqrt(photo.brightness + 1e-12F);
    constexpr std::size_t run = 16'384;
    parallel_runs(sums.pixel_count(), run, [&](std::size_t begin, std::size_t end) {
      for (std::size_t i = begin; i < end; ++i)
        sums.values()[2 * i + kind] += scale * luminance(photo.root(i));
    });
  }
  Image open(photos.width, photos.height, 1);
  if (std::ranges::min(counts) < min_lights_of_each_kind) return open;
  for (std::size_t i = 0; i < open.pixel_count(); ++i) {
    open.values()[i] = std::min((sums.values()[2 * i] / counts[0] + dark_offset) /
                                    (sums.values()[2 * i + 1] / counts[1] + dark_offset),
                                max_openness);
  }
  // A band-pass filter: the narrow blur removes noise, and subtracting the wide one removes uneven
  // lighting.
  constexpr int noise_passes = 2;
  constexpr int surroundings_passes = 5;
  open = blur(std::move(open), noise_passes);
  const Image surroundings = blur(open, surroundings_passes);
  for (std::size_t i = 0; i < open.pixel_count(); ++i) open.values()[i] -= surroundings.values()[i];
  return open;
}

Image calibrate_depth(const Photos& photos, const ReliefData& data, const Image& open,
                      float max_rise, const Progress& progress) {
  const std::span<const float> start = data.geometry.heights.values();
  const auto mean = static_cast<float>(std::reduce(start.begin(), start.end(), 0.0) / start.size());
  ReliefTables tables = make_relief_tables(data);
  ReliefGeometry trial{data.geometry.heights, {}, data.geometry.periodic};

  // A change has three parts. x stretches the heights about their mean, y raises them, and z
  // deepens a texel that no grazing light reaches. The last two are in texels.
  const auto apply = [&](Vec3 change) {
    for (std::size_t i = 0; i < start.size(); ++i) {
      trial.heights.values()[i] =
          mix(mean, start[i], change.x) + (change.y + change.z * open.values()[i]) / photos.width;
    }
  };
  const auto cost = [&](Vec3 change) {
    progress.throw_if_cancelled();
    apply(change);
    tables.heights = make_height_table(trial);
    std::vector<double> errors(std::min(photos.all.size(), max_depth_photos));
    parallel_for(errors.size(), [&](std::size_t k) {
      const std::size_t p = k * photos.all.size() / errors.size();
      errors[k] = photo_error(photos, p, tables);
    });
    // Where the photographs have nothing to say, a slight preference leaves the heights alone.
    constexpr double stretch_penalty = 0.01;
    constexpr double rise_penalty = 1e-3;
    constexpr double deepening_penalty = 1e-4;
    const double preference = stretch_penalty * square(change.x - 1) +
                              rise_penalty * square(change.y) +
                              deepening_penalty * square(change.z);
    return std::accumulate(errors.begin(), errors.end(), 0.0) * (1 + preference);
  };
  const auto allowed = [=](Vec3 change) {
    // Normals err on the flat side, so the heights may hardly shrink. The upper limits keep a
    // capture that the model cannot explain from driving them to extremes.
    constexpr float min_stretch = 0.9F;
    constexpr int max_stretch = 3;
    constexpr int max_deepening = 30;
    return change.x > min_stretch && change.x < max_stretch && std::abs(change.y) <= max_rise &&
           change.z >= 0 && change.z < max_deepening;
  };

  // Walk along each axis while the cost falls, and then again with shorter strides. The first steps
  // trade the number of trials against the risk of striding over the minimum.
  constexpr Vec3 stretch_step{0.3F, 0, 0};
  constexpr Vec3 rise_step{0, 0.6F, 0};
  constexpr Vec3 deepening_step{0, 0, 3};
  Vec3 best{1, 0, 0};
  double min_cost = cost(best);
  for (const float stride : {1.0F, 0.5F, 0.25F}) {
    for (const Vec3 axis : {stretch_step, rise_step, deepening_step}) {
      const Vec3 before = best;
      for (const Vec3 step : {axis * stride, axis * -stride}) {
        while (allowed(best + step)) {
          const double error = cost(best + step);
          if (!(error < min_cost)) break;
          min_cost = error;
          best += step;
        }
        if (best != before) break;
      }
    }
  }
  apply(best);
  return trial.heights;
}

}  // namespace trama::relief
