#include "trama/fit/spmm/spmm_fit.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/fit/factors/factor_encoder.h"
#include "trama/fit/fit_request.h"
#include "trama/fit/spmm/texel_fit.h"
#include "trama/material/container/material_file.h"
#include "trama/material/spmm/spmm_material.h"

namespace trama {
namespace {

void require_within(std::string_view option, int value, int low, int high) {
  if (value >= low && value <= high) return;
  throw RequestError("", fmt::format("a mixture cannot have {} {}", value, option),
                     fmt::format("Choose {} to {}", low, high));
}

/// More than the lobes can take: noise in every number, and the headers of the planes.
std::uint64_t max_lobe_bytes(const CaptureInfo& capture, int lobes_per_texel,
                             int dictionary_lobes) {
  return 1500 + 54 * dictionary_lobes + capture.texel_count() * (5 + 2 * lobes_per_texel);
}

/// The options as the capture and the budget limit them.
FitOptions settle(const CaptureInfo& capture, FitOptions options) {
  const double texel_bytes =
      static_cast<double>(size_budget(capture, options)) / capture.texel_count();
  // In a small file, the residual buys more than further lobes do.
  options.lobes_per_texel = std::min<int>(
      {options.lobes_per_texel, static_cast<int>(std::clamp(texel_bytes / 4 - 1, 1.0, 99.0)),
       static_cast<int>(std::max<std::size_t>(capture.shots.size() / 3, 1))});
  if (options.components < 0) {
    // Shading time follows the components, so there are more only where the bytes would be wasted.
    const double bits = 8.0 * options.size_bytes /
                        (capture.texel_count() + capture.shots.size() * options.residual_clusters);
    const int usual = options.residual_clusters > 4 ? 32 : 96;
    options.components = 32 * static_cast<int>(std::clamp(std::floor(bits / 4 / 32), usual / 32.0,
                                                          max_components / 32.0));
  }
  return options;
}

/// Groups the clusters, so that each group can share a basis.
Bytes group_clusters(const Clusters& clusters, int groups) {
  const std::vector<int> labels = multilevel_kmeans(clusters.centres.view(), groups).labels;
  return {labels.begin(), labels.end()};
}

Mixture fit_lobes(const SampleStore& store, const FitOptions& options, const Progress& progress) {
  const TexelSample sample(store, options.clusters, progress.part(0, 0.1, "clustering texels"));
  const Dictionary dictionary =
      learn_dictionary(*sample.space, sample.targets, sample.features, sample.clusters, options,
                       progress.part(0.1, 0.5, "searching for lobes"));
  Mixture mixture = fit_texels(store, sample, dictionary, options.lobes_per_texel,
                               progress.part(0.5, 1, "fitting texels"));
  mixture.basis_of_cluster = group_clusters(sample.clusters, options.residual_clusters);
  complete_levels(mixture);
  return mixture;
}

}  // namespace

MeasuredMaterialPtr fit_spmm(const Capture& capture, const FitOptions& asked,
                             const Progress& progress) {
  const CaptureInfo& source = capture.info();
  require_within("lobes a texel", asked.lobes_per_texel, 1, max_sparse_terms);
  require_within("lobes in its dictionary", asked.dictionary_lobes, 1, max_dictionary_lobes);
  require_within("clusters", asked.clusters, 1, max_clusters);
  require_within("residual clusters", asked.residual_clusters, 1, asked.clusters);
  require_lights(source, asked, 4);
  FitOptions options = settle(source, asked);

  const PairGrid pairs(source);
  MaterialInfo info = material_info(source, options);
  info.lights = pairs.lights();
  info.views = pairs.views();
  constexpr const char* lobes_topic = "most lobes a texel";
  info.settings.insert(info.settings.end(),
                       {{lobes_topic, std::to_string(options.lobes_per_texel)},
                        {"most lobes in all", std::to_string(options.dictionary_lobes)},
                        {"most components", std::to_string(options.components)}});
  const std::uint64_t overhead = file_overhead(info, 2);
  // 16 more, since the settings' own text changes with the size.
  require_size(source, options,
               overhead + 16 + max_lobe_bytes(source, 1, options.dictionary_lobes) + 100);
  const std::uint64_t budget = size_budget(source, options) - overhead;
  while (options.lobes_per_texel > 1 &&
         max_lobe_bytes(source, options.lobes_per_texel, options.dictionary_lobes) + 100 > budget) {
    --options.lobes_per_texel;
  }
  std::ranges::find(info.settings, lobes_topic, &Finding::topic)->text =
      std::to_string(options.lobes_per_texel);
  const std::uint64_t mixture_bytes = source.texel_count() * (24 + 6 * options.dictionary_lobes);
  const std::uint64_t memory = memory_for_samples(
      source, options,
      mixture_bytes + texel_sample_bytes +
          factorization_bytes(source, options.components, options.residual_clusters));

  Bytes lobes;
  const Factorization residual = [&] {
    const SampleStore store(capture, memory, progress.part(0, 0.35, "reading photographs"));
    const Mixture mixture = fit_lobes(store, options, progress.part(0.35, 0.65));
    lobes = encode_mixture(mixture);
    return factorize(store, pairs, mixture_prediction(source, mixture), options.components,
                     progress.part(0.65, 0.96, "factorising the residual"));
  }();
  const Bytes factors =
      quantize_factors(residual, budget - std::min<std::uint64_t>(budget, lobes.size()),
                       options.size_bytes > 0, progress.part(0.96, 1, "compressing"));
  require_size(source, options, overhead + lobes.size() + factors.size());
  return std::make_shared<SpmmMaterial>(std::make_shared<SpmmData>(
      std::move(info), ByteReader(lobes, source.path), ByteReader(factors, source.path)));
}

}  // namespace trama
