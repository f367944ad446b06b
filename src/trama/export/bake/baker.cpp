// Samples a measured material at batches of texels under many pairs of directions, and hands the
// samples to the Levenberg-Marquardt fit of texel_fit.cpp.
#include "trama/export/bake/baker.h"

#include <numeric>

#include "trama/core/parallel.h"
#include "trama/material/material_capture.h"

namespace trama {
namespace {

/// The weight of a view in which a texel is occluded. It is above 0 because a tool that ignores the
/// heights shows the texel in that view too.
constexpr float occluded_weight = 0.25F;
/// A survey fits at most this many batches, and about a quarter of a small material. More would
/// give a steadier median, and take longer.
constexpr std::size_t max_survey_runs = 8;
/// Keeps a capture whose lights are all at the horizon from dividing by zero.
constexpr float min_cosine_sum = 1e-6F;

}  // namespace

CaptureInfo spread_shots(const MaterialInfo& material, int count, double phase) {
  CaptureInfo info{.path = material.source,
                   .width = material.width,
                   .height = material.height,
                   .lights = material.lights,
                   .views = material.views};
  const std::int64_t lights = info.lights.size();
  const std::int64_t views = info.views.size();
  const bool takes_all = lights * views <= count;
  for (int i = 0; i < std::min<std::int64_t>(count, lights * views); ++i) {
    // The golden ratio spreads the lights of each view, and of neighbouring views, evenly.
    const int light = takes_all ? i % lights : std::fmod(phase + i * std::numbers::phi, 1) * lights;
    info.shots.push_back({light, static_cast<int>(takes_all ? i / lights : i * views / count)});
  }
  return info;
}

Baker::Baker(const Material& material, const Parallax* parallax, const CaptureInfo& shots,
             TexelFit settings)
    : material_(material),
      parallax_(parallax),
      width_(shots.width),
      height_(shots.height),
      fit_(std::move(settings)) {
  for (const Shot shot : shots.shots) {
    fit_.pairs.push_back(
        {unit_vector(shots.lights[shot.light]), view_vector(shots.views[shot.view])});
  }
}

/// Evaluates the material at a run of texels, for every pair. A short run is repeated to fill the
/// batch. The colours are still linear.
std::vector<Photographed> Baker::photograph(std::size_t first, std::size_t count) const {
  ShadingPoints texels{.count = batch_size};
  texels.dither.fill(grey(0.5F));
  for (std::size_t i = 0; i < batch_size; ++i) {
    const std::size_t row = (first + i % count) / width_;
    texels.u[i] = ((first + i % count) % width_ + 0.5F) / width_;
    texels.v[i] = (row + 0.5F) / height_;
  }
  std::vector<Photographed> pairs(fit_.pairs.size());
  ShadingPoints points;
  FloatBatch shares{};
  FloatBatch total{};
  for (std::size_t p = 0; p < pairs.size(); ++p) {
    if (p == 0 || fit_.pairs[p].view != fit_.pairs[p - 1].view) {
      points = texels;
      points.view.fill(fit_.pairs[p].view);
      if (parallax_ != nullptr) shares = parallax_->to_view(points);
    }
    Vec3Batch light;
    light.fill(fit_.pairs[p].light);
    material_.evaluate(points, {&light, 1}, {&pairs[p].color, 1}, {});
    for (std::size_t i = 0; i < batch_size; ++i) {
      total[i] += pairs[p].weight[i] = shares[i] + occluded_weight;
    }
  }
  for (Photographed& pair : pairs) {
    for (std::size_t i = 0; i < batch_size; ++i) pair.weight[i] *= pairs.size() / total[i];
  }
  return pairs;
}

double Baker::fit_run(std::size_t first, const Start& start, std::span<Unknowns> results) const {
  const std::size_t count = results.size();
  std::vector<Photographed> pairs = photograph(first, count);
  UnknownBatch batch;
  for (std::size_t i = 0; i < batch_size; ++i) {
    Unknowns unknowns = fit_.usual;
    Rgb sum;
    float cosines = min_cosine_sum;
    for (std::size_t p = 0; p < pairs.size(); ++p) {
      sum += pairs[p].color.get(i) * pairs[p].weight[i];
      cosines += fit_.pairs[p].light.z * pairs[p].weight[i];
    }
    for (int c = 0; c < 3; ++c) unknowns[unknown::red + c] = saturate(sum[c] / cosines);
    start(first + i % count, unknowns);
    for (int k = 0; k < unknown::count; ++k) batch[k][i] = unknowns[k];
  }
  for (Photographed& pair : pairs) {
    for (FloatBatch* channel : {&pair.color.x, &pair.color.y, &pair.color.z}) encode_srgb(*channel);
  }
  const FloatBatch costs = fit_texels(fit_, pairs, batch);
  for (std::size_t i = 0; i < count; ++i) {
    for (int k = 0; k < unknown::count; ++k) results[i][k] = batch[k][i];
  }
  return std::accumulate(costs.begin(), costs.begin() + count, 0.0);
}

Baker::Survey Baker::survey(const Start& start, const Progress& progress) const {
  const std::size_t texels = width_ * height_;
  const std::size_t run = std::min(batch_size, texels);
  const std::size_t runs = std::clamp<std::size_t>(texels / (4 * run), 1, max_survey_runs);
  std::vector<Unknowns> results(runs * run);
  std::vector<double> costs(runs);
  const auto fit_one = [&](std::size_t i) {
    const double place = std::fmod(0.5 + i * std::numbers::phi, 1);
    costs[i] = fit_run(place * (texels - run), start, std::span(results).subspan(i * run, run));
  };
  parallel_for(runs, fit_one, progress);
  Survey found{.cost = std::accumulate(costs.begin(), costs.end(), 0.0)};
  for (int k = 0; k < unknown::count; ++k) {
    const auto half = results.begin() + results.size() / 2;
    std::ranges::nth_element(results, half, {}, [&](const Unknowns& it) { return it[k]; });
    found.median[k] = (*half)[k];
  }
  return found;
}

std::vector<Unknowns> Baker::fit_all(const Start& start, const Progress& progress) const {
  std::vector<Unknowns> results(width_ * height_);
  const auto fit_one = [&](std::size_t begin, std::size_t end) {
    fit_run(begin, start, std::span(results).subspan(begin, end - begin));
  };
  parallel_runs(results.size(), batch_size, fit_one, progress);
  return results;
}

}  // namespace trama
