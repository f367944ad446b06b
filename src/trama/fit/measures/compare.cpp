// The PSNR of a material against its capture. Both are read in blocks of shots and texels, so that
// memory does not grow with the capture.

#include "trama/fit/measures/compare.h"

#include <fmt/core.h>

#include <numeric>

#include "trama/capture/reading/reading_record.h"
#include "trama/capture/reduced_capture.h"
#include "trama/core/buffer.h"
#include "trama/core/error.h"
#include "trama/core/parallel.h"
#include "trama/fit/brick_kernels.h"
#include "trama/material/material_capture.h"

namespace trama {

/// The size of a block, which trades each thread's memory against the overhead of a read. A capture
/// that decodes whole photographs is read in whole photographs.
constexpr int max_run_texels = 1024;
constexpr int block_colors = 600'000;
constexpr int max_run_shots = 256;

double psnr_db(double mean_squared_error) {
  return -10 * std::log10(std::max(mean_squared_error, 1e-12));
}

void require_same_size(const CaptureInfo& capture, const MaterialInfo& material) {
  if (capture.width == material.width && capture.height == material.height) return;
  throw RequestError(capture.path,
                     fmt::format("is {} x {} texels, but the material is {} x {}", capture.width,
                                 capture.height, material.width, material.height),
                     fmt::format("Give its own capture, \"{}\", with the --crop, --max-side and "
                                 "--input-orientation of the "
                                 "fit, and undo any --seamless",
                                 material.source));
}

std::shared_ptr<const Capture> at_size_of(const MaterialInfo& material, const Capture& capture) {
  auto sized = reduced(capture, recorded_max_side(material.settings));
  require_same_size(sized->info(), material);
  return sized;
}

Comparison compare(const Capture& whole, const MeasuredMaterial& material,
                   const ShadingOptions& options, const Progress& progress) {
  const auto sized = at_size_of(material.info(), whole);
  const Capture& capture = *sized;
  const CaptureInfo& info = capture.info();
  const MaterialCapture shaded(material, info, options);
  const std::size_t texels = info.texel_count();
  const bool by_shot = capture.access() == Capture::Access::by_shot;
  const std::size_t run_texels = by_shot ? texels : std::min<std::size_t>(texels, max_run_texels);
  const std::size_t run_shots =
      std::clamp<std::size_t>(block_colors / run_texels, 1, max_run_shots);
  Comparison result{std::vector<double>(info.shots.size())};
  const auto compare_shots = [&](std::size_t begin, std::size_t end) {
    Buffer<float> photographed((end - begin) * 3 * run_texels);
    Buffer<float> fitted(photographed.size());
    for (std::size_t first = 0; first < texels; first += run_texels) {
      progress.throw_if_cancelled();
      const SampleBlock block{begin, end - begin, first, std::min(run_texels, texels - first)};
      const std::size_t size = 3 * block.texel_count;
      capture.read(block, std::span(photographed).first(block.shot_count * size));
      progress.throw_if_cancelled();
      shaded.read(block, std::span(fitted).first(block.shot_count * size));
      for (std::size_t s = 0; s < block.shot_count; ++s) {
        result.shot_errors[begin + s] +=
            encoded_squared_error({&photographed[s * size], size}, {&fitted[s * size], size}) /
            (3.0 * texels);
      }
    }
  };
  parallel_runs(info.shots.size(), run_shots, compare_shots, progress.part(0, 1, "comparing"));
  const double total = std::accumulate(result.shot_errors.begin(), result.shot_errors.end(), 0.0);
  result.psnr_db = psnr_db(total / info.shots.size());
  return result;
}

}  // namespace trama
