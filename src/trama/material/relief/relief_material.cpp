// The relief as a Material: its table of gains, and importance sampling of its Ward lobe (Walter
// 2005) mixed with the cosine. relief_shading.cpp evaluates it.

#include "trama/material/relief/relief_material.h"

#include <fmt/core.h>

#include <numeric>

#include "trama/core/error.h"
#include "trama/material/container/container.h"
#include "trama/material/relief/direction_square.h"
#include "trama/material/relief/mean_brightness.h"
#include "trama/material/relief/relief_edits.h"
#include "trama/material/relief/relief_shading.h"

namespace trama {
namespace {

constexpr std::string_view chunk_tag = "RELF";

bool is_map(const Image& map, int width, int height, int channels) {
  return !map.empty() && map.width() == width && map.height() == height &&
         map.channels() == channels &&
         std::ranges::all_of(map.values(), [](float value) { return std::isfinite(value); });
}

void require_consistent(const ReliefData& data) {
  const auto fits = [&](const Image& map, int channels) {
    return is_map(map, data.width(), data.height(), channels);
  };
  const ReliefReflectance& maps = data.reflectance;
  if (!fits(data.geometry.heights, 1) || !fits(data.geometry.normals, 3) ||
      !fits(maps.diffuse, 3) || !fits(maps.ambient, 3) || !fits(maps.specular, 3) ||
      !fits(maps.roughness, 1) ||
      !(maps.response.empty() ||
        is_map(maps.response, direction_square::nodes, direction_square::nodes, 3))) {
    throw RequestError("relief", "its maps do not belong together",
                       "Give finite maps of one size: heights and roughness with one channel, the "
                       "others with three");
  }
}

/// Appends one level's gains: the response times `correction(pair)`.
template <typename Correction>
void append_gains(const Image& response, const Correction& correction,
                  std::vector<std::uint32_t>& words) {
  using direction_square::nodes;
  for (int pair = 0; pair < nodes * nodes; ++pair) {
    const Rgb gain = response.empty() ? grey(1) : response.rgb(pair % nodes, pair / nodes);
    words.push_back(pack_color(gain * correction(pair), relief_gain_peak, 10));
  }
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
  info_.model = MaterialModel::relief;
  info_.width = data_.width();
  info_.height = data_.height();
  tables_ = make_relief_tables(data_);
  if (data_.reflectance.response.empty()) return;
  append_gains(data_.reflectance.response, [](int) { return 1.0F; }, finest_gains_);
}

std::shared_ptr<const ReliefMaterial> ReliefMaterial::with_gloss(float factor) const {
  auto edited = std::make_shared<ReliefMaterial>(info_, scale_gloss(data_, factor));
  // Means that were measured without gloss could not be scaled back up.
  constexpr float min_shared_factor = 1e-3F;
  if (factor > min_shared_factor) edited->means_ = means_;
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
    for (const MeanBrightness& means : means_->levels) {
      const auto correction = [&](int pair) {
        const Rgb wanted = means_->levels[0].color(pair, gloss) + grey(1e-9F);
        const Rgb shown = means.color(pair, gloss) + grey(1e-9F);
        return Rgb{wanted.x / shown.x, wanted.y / shown.y, wanted.z / shown.z};
      };
      append_gains(data_.reflectance.response, correction, gains_);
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
    coarse = points.footprint[i] * info_.width > 1 || points.dither.z[i] >= 1 ||
             std::isnan(points.footprint[i] + points.dither.z[i]);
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

void ReliefMaterial::pdf(const ShadingPoints& points, const Vec3Batch& lights, FloatBatch& pdfs,
                         const ShadingOptions& options) const {
  const ReliefLobes lobes = find_relief_lobes(tables_, points, options.simd);
  for (std::size_t i = 0; i < points.count; ++i) {
    const Vec3 half = normalize(lights.get(i) + points.view.get(i));
    // A half vector and its opposite reflect alike.
    const float cosine = std::max(std::abs(dot(half, lobes.normal.get(i))), 1e-3F);
    const float variance = square(lobes.roughness[i]);
    const float glossy =
        std::exp((1 - 1 / square(cosine)) / variance) /
        (4 * variance * cosine * square(cosine) * std::max(dot(half, points.view.get(i)), 1e-4F));
    pdfs[i] = lights.z[i] > 0 ? mix(lights.z[i], glossy, lobes.share[i]) / pi : 0;
  }
}

MeasuredMaterialPtr ReliefMaterial::read(const ChunkReader& chunks, MaterialInfo info) {
  ReliefData data = unpack_relief(chunks.open(chunk_tag), info.width, info.height);
  return std::make_shared<ReliefMaterial>(std::move(info), std::move(data));
}

}  // namespace trama
