#include "trama/fit/relief/depth.h"

#include <numeric>

#include "trama/core/parallel.h"
#include "trama/fit/relief/blur.h"
#include "trama/material/relief/relief_shading.h"

namespace trama::relief {
namespace {

constexpr std::size_t max_photos = 128;
constexpr std::size_t batches_per_photo = 48;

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
  return std::max(photographed - product * product / shaded, 0.0) + 1e-4 * photographed;
}

}  // namespace

Image openness(const Photos& photos) {
  // Channel 0 sums the guides under grazing lights, and channel 1 the others.
  Image sums(photos.width, photos.height, 2);
  std::array<int, 2> counts{};
  for (const Photo& photo : std::span(photos.all).first(photos.guide_count)) {
    const int kind = photos.lights[photo.shot.light].z < 0.58F ? 0 : 1;
    ++counts[kind];
    const float scale = 1 / std::sqrt(photo.brightness + 1e-12F);
    for (std::size_t i = 0; i < sums.pixel_count(); ++i)
      sums.values()[2 * i + kind] += scale * luminance(photo.root(i));
  }
  Image open(photos.width, photos.height, 1);
  if (std::ranges::min(counts) < 4) return open;
  for (std::size_t i = 0; i < open.pixel_count(); ++i) {
    // Past the cap, it is not openness but the glint of fibres.
    open.values()[i] = std::min(
        (sums.values()[2 * i] / counts[0] + 0.05F) / (sums.values()[2 * i + 1] / counts[1] + 0.05F),
        1.15F);
  }
  open = blur(std::move(open), 2);
  const Image surroundings = blur(open, 5);
  for (std::size_t i = 0; i < open.pixel_count(); ++i) open.values()[i] -= surroundings.values()[i];
  return open;
}

Image calibrate_depth(const Photos& photos, const ReliefData& data, const Image& open,
                      float max_rise, const Progress& progress) {
  const std::span<const float> start = data.geometry.heights.values();
  const auto mean = static_cast<float>(std::reduce(start.begin(), start.end(), 0.0) / start.size());
  ReliefTables tables = make_relief_tables(data);
  ReliefGeometry trial{data.geometry.heights, {}, data.geometry.periodic};

  // x is the stretch about the mean, y the rise, and z the depth of a texel that no grazing light
  // reaches, the last two in texels.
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
    std::vector<double> errors(std::min(photos.all.size(), max_photos));
    parallel_for(errors.size(), [&](std::size_t k) {
      const std::size_t p = k * photos.all.size() / errors.size();
      errors[k] = photo_error(photos, p, tables);
    });
    // Where the photographs have nothing to say, a slight preference leaves the heights alone.
    const double preference =
        0.01 * square(change.x - 1) + 1e-3 * square(change.y) + 1e-4 * square(change.z);
    return std::accumulate(errors.begin(), errors.end(), 0.0) * (1 + preference);
  };
  const auto allowed = [=](Vec3 change) {
    return change.x > 0.9F && change.x < 3 && std::abs(change.y) <= max_rise && change.z >= 0 &&
           change.z < 30;
  };

  Vec3 best{1, 0, 0};
  double least = cost(best);
  for (const float stride : {1.0F, 0.5F, 0.25F}) {
    for (const Vec3 axis : {Vec3{0.3F, 0, 0}, Vec3{0, 0.6F, 0}, Vec3{0, 0, 3}}) {
      const Vec3 before = best;
      for (const Vec3 step : {axis * stride, axis * -stride}) {
        while (allowed(best + step)) {
          const double error = cost(best + step);
          if (!(error < least)) break;
          least = error;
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
