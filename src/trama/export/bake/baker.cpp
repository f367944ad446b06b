#include "trama/export/bake/baker.h"

#include "trama/core/parallel.h"

namespace trama {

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

Baker::Baker(const Material& material, const CaptureInfo& shots, TexelFit settings)
    : photographs_(material, shots), fit_(std::move(settings)) {
  for (const Shot shot : shots.shots) {
    fit_.pairs.push_back(
        {unit_vector(shots.lights[shot.light]), unit_vector(shots.views[shot.view])});
  }
}

void Baker::fit_run(std::size_t first, const Start& start, std::span<Unknowns> results) const {
  const std::size_t count = results.size();
  const std::size_t rows = 3 * fit_.pairs.size();
  std::vector<float> values(rows * batch_size);
  photographs_.read({0, fit_.pairs.size(), first, count}, std::span(values).first(rows * count));
  // A short run is repeated to fill the batch.
  for (std::size_t i = values.size(); count < batch_size && i-- > 0;) {
    values[i] = values[i / batch_size * count + i % batch_size % count];
  }
  float cosines = 1e-6F;
  for (const BakePair& pair : fit_.pairs) cosines += pair.light.z;
  std::array<FloatBatch, 3> sums{};
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t i = 0; i < batch_size; ++i) sums[row % 3][i] += values[row * batch_size + i];
  }
  UnknownBatch batch;
  for (std::size_t i = 0; i < batch_size; ++i) {
    Unknowns unknowns = fit_.usual;
    for (int c = 0; c < 3; ++c) unknowns[unknown::red + c] = saturate(sums[c][i] / cosines);
    start(first + i % count, unknowns);
    for (int k = 0; k < unknown::count; ++k) batch[k][i] = unknowns[k];
  }
  encode_srgb(values);
  fit_texels(fit_, values, batch);
  for (std::size_t i = 0; i < count; ++i) {
    for (int k = 0; k < unknown::count; ++k) results[i][k] = batch[k][i];
  }
}

Unknowns Baker::median(const Start& start, const Progress& progress) const {
  const std::size_t texels = photographs_.info().texel_count();
  const std::size_t run = std::min(batch_size, texels);
  const std::size_t runs = std::clamp<std::size_t>(texels / (4 * run), 1, 8);
  std::vector<Unknowns> results(runs * run);
  const auto fit_one = [&](std::size_t i) {
    const double place = std::fmod(0.5 + i * std::numbers::phi, 1);
    fit_run(place * (texels - run), start, std::span(results).subspan(i * run, run));
  };
  parallel_for(runs, fit_one, progress);
  Unknowns middle{};
  for (int k = 0; k < unknown::count; ++k) {
    const auto half = results.begin() + results.size() / 2;
    std::ranges::nth_element(results, half, {}, [&](const Unknowns& it) { return it[k]; });
    middle[k] = (*half)[k];
  }
  return middle;
}

std::vector<Unknowns> Baker::fit_all(const Start& start, const Progress& progress) const {
  std::vector<Unknowns> results(photographs_.info().texel_count());
  const auto fit_one = [&](std::size_t begin, std::size_t end) {
    fit_run(begin, start, std::span(results).subspan(begin, end - begin));
  };
  parallel_runs(results.size(), batch_size, fit_one, progress);
  return results;
}

}  // namespace trama
