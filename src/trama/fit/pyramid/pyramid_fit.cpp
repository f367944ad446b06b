// Fits the level-of-detail model of Ma et al. (2005): factorises the capture itself, with no lobes,
// and quantises the factors to the size budget. docs/fitting.md lists the steps.

#include "trama/fit/pyramid/pyramid_fit.h"

#include "trama/core/error.h"
#include "trama/fit/factors/factor_encoder.h"
#include "trama/fit/fit_request.h"
#include "trama/material/container/material_file.h"
#include "trama/material/pyramid/pyramid_material.h"

namespace trama {
namespace {

/// Without a size to meet. More components give more fidelity, but shading time grows with them.
constexpr int default_components = 128;

int choose_components(const CaptureInfo& capture, const FitOptions& options) {
  if (options.components >= 0) return options.components;
  if (options.size_bytes == 0) return default_components;
  // Even a small file does best with many coarse components, and the quantiser drops those that it
  // cannot use. Beyond 160, one is worth its shading time only if it gets this many bits.
  constexpr double bits_each = 2.6;
  const double bits = 8.0 * options.size_bytes / (capture.texel_count() + capture.shots.size());
  constexpr double min_groups = 160.0 / slots_per_group;
  constexpr double max_groups = 1.0 * max_components / slots_per_group;
  return slots_per_group *
         static_cast<int>(
             std::clamp(std::round(bits / bits_each / slots_per_group), min_groups, max_groups));
}

}  // namespace

MemoryNeeds pyramid_needs(const CaptureInfo& capture, const FitOptions& options) {
  return factorization_needs(capture, choose_components(capture, options), 1);
}

MeasuredMaterialPtr fit_pyramid(const Capture& capture, const FitOptions& options,
                                const Progress& progress) {
  const CaptureInfo& source = capture.info();
  const int components = choose_components(source, options);
  if (components < 3) {
    throw RequestError(source.path,
                       "a pyramid is nothing but its components, and needs one for each channel",
                       "Use --components 3 or more");
  }

  // Refuse a size that cannot be met, before the long work.
  const PairGrid pairs(source);
  MaterialInfo info = material_info(source, options);
  info.lights = pairs.lights();
  info.views = pairs.views();
  info.settings.push_back({"most components", std::to_string(components)});
  const std::uint64_t overhead = file_overhead(info, 1);
  require_size(source, options, overhead + min_factor_bytes(source, pairs));
  const std::uint64_t memory = memory_for_samples(source, options, pyramid_needs(source, options));

  // Factorise. The lambda frees the samples before quantising needs its own memory.
  Factorization factorization = [&] {
    const SampleStore store(capture, memory, progress.part(0, 0.45, "reading photographs"));
    return factorize(store, pairs, {}, components, progress.part(0.45, 0.9, "factorising"));
  }();
  const Bytes factors =
      quantize_factors(factorization, size_budget(source, options) - overhead,
                       options.size_bytes > 0, progress.part(0.9, 1, "compressing"));
  factorization = {};  // decoding needs as much memory again
  return std::make_shared<PyramidMaterial>(std::move(info), ByteReader(factors, source.path));
}

}  // namespace trama
