#include "trama/capture/shot_batches.h"

#include "trama/core/parallel.h"

namespace trama {
namespace {

/// A batch holds about 100 MB of floats, or one shot if that is larger.
constexpr std::size_t values_per_batch = 25'000'000;
/// Small shots come in smaller batches, which bounds the block that each thread reads at once.
constexpr std::size_t max_shots_per_batch = 512;

void read_batch(const Capture& capture, const ShotBatch& batch, const Progress& progress) {
  const std::size_t texels = capture.info().texel_count();
  // The threads share out runs of texels, unless there are too few runs to keep them busy.
  constexpr std::size_t run = 1024;
  if (capture.access() == Capture::Access::by_shot || texels < 4 * run) {
    const auto read_one = [&](std::size_t i) {
      capture.read({batch.first + i, 1, 0, texels}, batch.shot(i));
    };
    return parallel_for(batch.count, read_one, progress);
  }
  const auto read_run = [&](std::size_t begin, std::size_t end) {
    const std::size_t count = end - begin;
    std::vector<float> block(3 * batch.count * count);
    capture.read({batch.first, batch.count, begin, count}, block);
    for (std::size_t plane = 0; plane < 3 * batch.count; ++plane) {
      std::copy_n(&block[plane * count], count, &batch.rgb[plane * texels + begin]);
    }
  };
  parallel_runs(texels, run, read_run, progress);
}

}  // namespace

void for_each_batch(const Capture& capture, const std::function<void(const ShotBatch&)>& take,
                    const Progress& progress) {
  const std::size_t shots = capture.info().shots.size();
  const std::size_t values = 3 * capture.info().texel_count();
  const std::size_t batch_shots =
      std::min(shots, std::clamp<std::size_t>(values_per_batch / values, 1, max_shots_per_batch));
  std::vector<float> rgb(batch_shots * values);
  for (std::size_t first = 0; first < shots; first += batch_shots) {
    const std::size_t count = std::min(batch_shots, shots - first);
    const ShotBatch batch{first, count, std::span(rgb).first(count * values)};
    read_batch(capture, batch,
               progress.part(static_cast<double>(first) / shots,
                             static_cast<double>(first + count) / shots));
    take(batch);
  }
}

}  // namespace trama
