// Fits the sparse parametric mixture (SPMM) of Wu, Dorsey and Rushmeier (2011). This file shares
// out the size budget and runs the stages, which docs/fitting.md describes:
//
// 1. Sample and cluster the texels (texel_sample.cpp).
// 2. Learn a dictionary of lobes (dictionary.cpp).
// 3. Give every texel its weights and colours (texel_fit.cpp).
// 4. Factorise the residual, and quantise it into the bytes that are left (../factors).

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

/// Room for a FACT chunk without components.
constexpr int empty_residual_bytes = 100;

void require_within(std::string_view option, int value, int low, int high) {
  if (value >= low && value <= high) return;
  throw RequestError("", fmt::format("a mixture cannot have {} {}", value, option),
                     fmt::format("Choose {} to {}", low, high));
}

/// An upper bound on the size of the LOBE chunk, for numbers that compress no better than noise.
std::uint64_t max_lobe_bytes(const CaptureInfo& capture, int lobes_per_texel,
                             int dictionary_lobes) {
  // A texel has two colours, a cluster and a count, and an index and a weight for each of its
  // lobes.
  constexpr int header_bytes = 1500;
  constexpr int dictionary_entry_bytes = 54;
  constexpr int texel_bytes = 5;
  constexpr int weight_bytes = 2;
  return header_bytes + dictionary_entry_bytes * dictionary_lobes +
         capture.texel_count() * (texel_bytes + weight_bytes * lobes_per_texel);
}

/// The options as the capture and the budget limit them.
FitOptions resolve_options(const CaptureInfo& capture, FitOptions options) {
  const double texel_bytes =
      static_cast<double>(size_budget(capture, options)) / capture.texel_count();
  // In a small file, the residual buys more than further lobes do, so a texel gets a lobe only for
  // every few bytes of its budget. It also needs a few shots to determine each lobe.
  constexpr int budget_bytes_per_lobe = 4;
  constexpr int shots_per_lobe = 3;
  options.lobes_per_texel = std::min<int>(
      {options.lobes_per_texel,
       static_cast<int>(std::clamp(texel_bytes / budget_bytes_per_lobe - 1, 1.0, 99.0)),
       static_cast<int>(std::max<std::size_t>(capture.shots.size() / shots_per_lobe, 1))});
  if (options.components < 0) {
    // Shading time grows with the components, so there are more than usual only where the budget
    // gives each of their numbers `bits_each`. Many separate bases get fewer components each.
    constexpr int bits_each = 4;
    constexpr int usual_components = 96;
    constexpr int many_bases = 4;
    const double bits = 8.0 * options.size_bytes /
                        (capture.texel_count() + capture.shots.size() * options.residual_clusters);
    const int min_groups =
        options.residual_clusters > many_bases ? 1 : usual_components / slots_per_group;
    constexpr int max_groups = max_components / slots_per_group;
    options.components = slots_per_group * static_cast<int>(std::clamp<double>(
                                               std::floor(bits / bits_each / slots_per_group),
                                               min_groups, max_groups));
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

MemoryNeeds spmm_needs(const CaptureInfo& capture, const FitOptions& options) {
  MemoryNeeds needs = factorization_needs(capture, resolve_options(capture, options).components,
                                          std::clamp(options.residual_clusters, 1, max_clusters));
  // A texel's record in all levels, its weights while they are floats, and its bytes in the file.
  const std::uint64_t lobes = std::clamp(options.dictionary_lobes, 1, max_dictionary_lobes);
  const std::uint64_t records = (32 + lobes * 4 / 3) * capture.texel_count();
  const std::uint64_t weights = lobes * sizeof(float) * capture.texel_count();
  const std::uint64_t packed = 16 * capture.texel_count();
  needs.while_working =
      std::max(needs.while_working, weights + texel_sample_bytes) + records + packed;
  // An open material has the records twice: alone, and in the rows of its table.
  needs.to_open += 2 * records;
  needs.peak = needs.ample = std::max(needs.peak + packed, needs.to_open + packed);
  return needs;
}

MeasuredMaterialPtr fit_spmm(const Capture& capture, const FitOptions& asked,
                             const Progress& progress) {
  const CaptureInfo& source = capture.info();
  require_within("lobes a texel", asked.lobes_per_texel, 1, max_sparse_terms);
  require_within("lobes in its dictionary", asked.dictionary_lobes, 1, max_dictionary_lobes);
  require_within("clusters", asked.clusters, 1, max_clusters);
  require_within("residual clusters", asked.residual_clusters, 1, asked.clusters);
  require_lights(source, asked, 4);
  FitOptions options = resolve_options(source, asked);

  const PairGrid pairs(source);
  MaterialInfo info = material_info(source, options);
  info.lights = pairs.lights();
  info.views = pairs.views();
  constexpr const char* lobes_topic = "most lobes a texel";
  info.settings.insert(info.settings.end(),
                       {{lobes_topic, std::to_string(options.lobes_per_texel)},
                        {"most lobes in all", std::to_string(options.dictionary_lobes)},
                        {"most components", std::to_string(options.components)}});

  // Refuse a size that cannot be met, and lower the lobes of a texel until they fit.
  const std::uint64_t overhead = file_overhead(info, 2);
  // The text of the settings changes with the size, so the size that an error suggests needs slack.
  constexpr int settings_slack_bytes = 16;
  require_size(source, options,
               overhead + settings_slack_bytes +
                   max_lobe_bytes(source, 1, options.dictionary_lobes) + empty_residual_bytes);
  const std::uint64_t budget = size_budget(source, options) - overhead;
  while (options.lobes_per_texel > 1 &&
         max_lobe_bytes(source, options.lobes_per_texel, options.dictionary_lobes) +
                 empty_residual_bytes >
             budget) {
    --options.lobes_per_texel;
  }
  std::ranges::find(info.settings, lobes_topic, &Finding::topic)->text =
      std::to_string(options.lobes_per_texel);
  const std::uint64_t memory = memory_for_samples(source, options, spmm_needs(source, options));

  // Fit the lobes, and factorise what they leave. The lambda frees the samples before quantising
  // needs its own memory.
  Bytes lobes;
  Factorization residual = [&] {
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
  residual = {};  // decoding needs as much memory again
  // The material is decoded from its bytes, so that it equals its file.
  return std::make_shared<SpmmMaterial>(std::make_shared<SpmmData>(
      std::move(info), ByteReader(lobes, source.path), ByteReader(factors, source.path)));
}

}  // namespace trama
