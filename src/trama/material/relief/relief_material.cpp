#include "trama/material/relief/relief_material.h"

#include <fmt/core.h>

#include <numeric>

#include "trama/core/error.h"
#include "trama/material/container.h"
#include "trama/material/relief/direction_square.h"
#include "trama/material/relief/mean_brightness.h"
#include "trama/material/relief/relief_edits.h"
#include "trama/material/relief/relief_shading.h"

namespace trama {
namespace {

constexpr std::string_view chunk_tag = "RELF";

void require_consistent(const ReliefData& data) {
  const auto fits = [&](const Image& map, int channels) {
    return !map.empty() && map.width() == data.width() && map.height() == data.height() &&
           map.channels() == channels &&
           std::ranges::all_of(map.values(), [](float value) { return std::isfinite(value); });
  };
  const ReliefReflectance& maps = data.reflectance;
  if (!fits(data.geometry.heights, 1) || !fits(data.geometry.normals, 3) ||
      !fits(maps.diffuse, 3) || !fits(maps.ambient, 3) || !fits(maps.specular, 3) ||
      !fits(maps.roughness, 1) ||
      !(maps.response.empty() || maps.response.size() == direction_square::pairs)) {
    throw RequestError("relief", "its maps do not belong together",
                       "Give finite maps of one size: heights and roughness with one channel, the "
                       "others with three");
  }
}

void append_gains(std::span<const float> gains, std::vector<std::uint32_t>& words) {
  const auto code = [&](std::size_t i) {
    const float gain = gains[std::min(i, gains.size() - 1)];
    return static_cast<std::uint32_t>(
        std::lrint(std::clamp(gain * relief_gain_one, 0.0F, 65535.0F)));
  };
  for (std::size_t i = 0; i < gains.size(); ++i) words.push_back(code(i) | code(i + 1) << 16);
}

float mean_of(const Image& map) {
  return static_cast<float>(std::reduce(map.values().begin(), map.values().end(), 0.0) /
                            map.values().size());
}

}  // namespace

struct ReliefMaterial::LevelMeans {
  std::once_flag measured;
  std::vector<MeanBrightness> levels;
  /// Of the material that they were measured on.
  float specular_peak = 0;
};

ReliefMaterial::ReliefMaterial(MaterialInfo info, ReliefData data)
    : info_(std::move(info)), data_(std::move(data)), means_(std::make_shared<LevelMeans>()) {
  require_consistent(data_);
  info_.model = "relief";
  info_.width = data_.width();
  info_.height = data_.height();
  tables_ = make_relief_tables(data_);
  append_gains(data_.reflectance.response, finest_gains_);
}

std::shared_ptr<const ReliefMaterial> ReliefMaterial::with_gloss(float factor) const {
  auto edited = std::make_shared<ReliefMaterial>(info_, scale_gloss(data_, factor));
  // Means that were measured without gloss could not be scaled back up.
  if (factor > 1e-3F) edited->means_ = means_;
  return edited;
}

std::span<const std::uint32_t> ReliefMaterial::gains() const {
  std::call_once(gains_made_, [this] {
    std::call_once(means_->measured, [this] {
      const std::vector<Vec3> nodes = direction_square::directions();
      means_->specular_peak = tables_.specular_peak;
      for (int level = 0; level < tables_.heights.levels.count(); ++level) {
        means_->levels.push_back(mean_brightness(tables_, level, nodes, nodes));
      }
    });
    const float gloss = tables_.specular_peak / means_->specular_peak;
    const auto brightness = [gloss](const MeanBrightness& means, std::size_t i) {
      return means.matte[i] + gloss * means.gloss[i] + 1e-9F;
    };
    for (const MeanBrightness& means : means_->levels) {
      std::vector<float> gains = data_.reflectance.response;
      gains.resize(direction_square::pairs, 1);
      for (std::size_t i = 0; i < gains.size(); ++i) {
        gains[i] *= brightness(means_->levels[0], i) / brightness(means, i);
      }
      append_gains(gains, gains_);
    }
  });
  return gains_;
}

std::vector<Finding> ReliefMaterial::describe() const {
  const float depth = tables_.heights.range[0];
  const std::string physical =
      info_.width_mm > 0 ? fmt::format(", {:.2f} mm", depth / info_.width * info_.width_mm) : "";
  return {
      {"depth", fmt::format("{:.1f} texels{}", depth, physical)},
      {"tiling", data_.geometry.periodic ? "opposite edges meet" : "opposite edges do not meet"},
      {"mean reflectance",
       fmt::format("diffuse {:.3f}, ambient {:.3f}, specular {:.3f}, Ward roughness {:.2f}",
                   mean_of(data_.reflectance.diffuse), mean_of(data_.reflectance.ambient),
                   mean_of(data_.reflectance.specular), mean_of(data_.reflectance.roughness))}};
}

void ReliefMaterial::write(ChunkWriter& chunks) const { chunks.add(chunk_tag, pack_relief(data_)); }

void ReliefMaterial::evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                              std::span<RgbBatch> values, const ShadingOptions& options) const {
  // The coarse gains are not made for a slice of the finest level, which needs none of them.
  bool coarse = false;
  for (std::size_t i = 0; i < points.count && !coarse; ++i) {
    coarse = !(points.footprint[i] * info_.width <= 1 && points.dither.z[i] < 1);
  }
  shade_relief(tables_, coarse ? gains() : finest_gains_, points, lights, values, options.simd);
}

void ReliefMaterial::sample(const ShadingPoints& points, const Vec3Batch& random, Vec3Batch& lights,
                            const ShadingOptions& options) const {
  const ReliefLobes lobes = find_relief_lobes(tables_, points, options.simd);
  for (std::size_t i = 0; i < points.count; ++i) {
    if (random.z[i] >= lobes.share[i]) {
      lights.set(i, cosine_direction(random.x[i], random.y[i]));
      continue;
    }
    // Ward's half vectors have Gaussian slopes (Walter 2005).
    const float slope = lobes.roughness[i] * std::sqrt(-std::log(1 - random.x[i]));
    const float angle = 2 * pi * random.y[i];
    const Vec3 half =
        Frame::around(lobes.normal.get(i))
            .to_world(normal_of_slope(Vec2{std::cos(angle), std::sin(angle)} * slope));
    lights.set(i, half * (2 * dot(half, points.view.get(i))) - points.view.get(i));
  }
}

void ReliefMaterial::pdf(const ShadingPoints& points, const Vec3Batch& lights,
                         FloatBatch& densities, const ShadingOptions& options) const {
  const ReliefLobes lobes = find_relief_lobes(tables_, points, options.simd);
  for (std::size_t i = 0; i < points.count; ++i) {
    const Vec3 half = normalize(lights.get(i) + points.view.get(i));
    // A half vector and its opposite reflect alike.
    const float cosine = std::max(std::abs(dot(half, lobes.normal.get(i))), 1e-3F);
    const float variance = square(lobes.roughness[i]);
    const float glossy =
        std::exp((1 - 1 / square(cosine)) / variance) /
        (4 * variance * cosine * square(cosine) * std::max(dot(half, points.view.get(i)), 1e-4F));
    densities[i] = lights.z[i] > 0 ? mix(lights.z[i], glossy, lobes.share[i]) / pi : 0;
  }
}

MeasuredMaterialPtr read_relief_material(const ChunkReader& chunks, MaterialInfo info) {
  ReliefData data = unpack_relief(chunks.open(chunk_tag), info.width, info.height);
  return std::make_shared<ReliefMaterial>(std::move(info), std::move(data));
}

}  // namespace trama
