// Learns the dictionary of lobes that a mixture's texels choose from. As in Wu, Dorsey and
// Rushmeier (2011), a few texels of each cluster get the full search. Unlike there, their lobes are
// pooled, a small set is chosen greedily for all clusters, and that set is refined in the manner of
// K-SVD (Aharon, Elad and Bruckstein 2006).
//
// An "atom" is a lobe's weighted values over the sampled shots, scaled to unit length.

#include "trama/fit/spmm/dictionary.h"

#include <numeric>

#include "trama/core/parallel.h"
#include "trama/fit/spmm/stagewise_lasso.h"

namespace trama {
namespace {

/// The full search is slow, so this trades the fit's time against the variety of the pool.
constexpr std::size_t searched_per_cluster = 2;
/// A texel takes another lobe only if that explains this share of its energy.
constexpr double min_texel_gain = 1e-5;
/// The dictionary takes another lobe only if that promises this share of all texels' energy.
constexpr double min_pool_gain = 2e-5;
/// Slow progress stops the dictionary's growth only once it has this many lobes.
constexpr int min_lobes_before_stopping = 8;
/// Limits the bonus of a lobe that is nearly a copy of a chosen one.
constexpr float min_lobe_novelty = 0.02F;
/// A cluster with fewer sampled texels may use every lobe, since so few do not tell what the rest
/// of it needs.
constexpr int min_cluster_sample = 16;

/// The texels that are nearest to the centre of each cluster.
std::vector<std::size_t> representatives(const Matrix& features, const Clusters& clusters) {
  std::vector<std::vector<std::pair<float, std::size_t>>> members(clusters.centres.rows());
  for (std::size_t t = 0; t < features.rows(); ++t) {
    const std::span<const float> point = features.row(t);
    const float distance =
        dot(point, point) - 2 * dot(point, clusters.centres.row(clusters.labels[t]));
    members[clusters.labels[t]].emplace_back(distance, t);
  }
  std::vector<std::size_t> chosen;
  for (auto& cluster : members) {
    std::ranges::sort(cluster);
    for (std::size_t i = 0; i < std::min(cluster.size(), searched_per_cluster); ++i)
      chosen.push_back(cluster[i].second);
  }
  return chosen;
}

/// The sample texels as sparse mixtures of some lobes.
struct Coding {
  Matrix atoms;
  /// A row for each texel.
  Matrix weights;
  double gain = 0;
};

Coding encode_targets(const LobeSpace& space, const Matrix& targets, const std::vector<Lobe>& lobes,
                      int max_terms) {
  Coding coding{space.make_atoms(lobes), Matrix(targets.rows(), lobes.size())};
  const Matrix gram = product(coding.atoms.view(), coding.atoms.view().transposed());
  const Matrix products = product(targets.view(), coding.atoms.view().transposed());
  std::vector<double> gains(targets.rows());
  parallel_runs(targets.rows(), 64, [&](std::size_t begin, std::size_t end) {
    for (std::size_t t = begin; t < end; ++t) {
      const SparseSolution solution =
          solve_sparse(gram.view(), products.row(t), max_terms,
                       min_texel_gain * dot(targets.row(t), targets.row(t)));
      for (int k = 0; k < solution.count; ++k)
        coding.weights(t, solution.atoms[k]) = solution.weights[k];
      gains[t] = solution.gain;
    }
  });
  coding.gain = std::accumulate(gains.begin(), gains.end(), 0.0);
  return coding;
}

/// Adds, one by one, the pooled lobe that explains most of what the texels have left.
std::vector<Lobe> choose_from_pool(const LobeSpace& space, const Matrix& targets,
                                   const std::vector<Lobe>& pool, const FitOptions& options,
                                   const Progress& progress) {
  const Matrix atoms = space.make_atoms(pool);
  const Matrix products = product(targets.view(), atoms.view().transposed());
  const double energy = dot(targets.values(), targets.values());
  // Each lobe costs shading time, and adds a pattern that the residual must undo. So the dictionary
  // stops growing when the last three lobes together removed less than `min_share` of the error.
  // That is 7.5 % by default, and less if the user asks for a larger dictionary.
  constexpr double stopping_gain = 1.8;
  const double min_share = stopping_gain / options.dictionary_lobes;
  std::vector<double> errors;
  std::vector<Lobe> lobes;
  while (std::ssize(lobes) < options.dictionary_lobes) {
    progress.report(static_cast<double>(lobes.size()) / options.dictionary_lobes);
    Coding coding = encode_targets(space, targets, lobes, options.lobes_per_texel);
    errors.push_back(energy - coding.gain);
    if (std::ssize(lobes) >= min_lobes_before_stopping &&
        errors.back() > (1 - min_share) * errors[errors.size() - 4])
      break;
    const Matrix overlaps = product(coding.atoms.view(), atoms.view().transposed());
    Matrix left = product(coding.weights.view(), overlaps.view());
    add_scaled(left.values(), products.values(), -1);
    // A lobe gains more than its correlation says, since those that it overlaps then make room.
    std::vector<double> gains(pool.size());
    for (std::size_t t = 0; t < left.rows(); ++t) {
      for (std::size_t j = 0; j < pool.size(); ++j) gains[j] += square(std::min(left(t, j), 0.0F));
    }
    for (std::size_t j = 0; j < pool.size(); ++j) {
      float nearest = 0;
      for (std::size_t k = 0; k < lobes.size(); ++k)
        nearest = std::max(nearest, square(overlaps(k, j)));
      gains[j] /= std::max(1 - nearest, min_lobe_novelty);
    }
    const auto best = std::ranges::max_element(gains);
    if (!lobes.empty() && *best <= min_pool_gain * energy) break;
    lobes.push_back(pool[best - gains.begin()]);
  }
  return lobes;
}

/// One round of K-SVD with parametric atoms: each lobe moves towards what its texels lack.
std::vector<Lobe> refine_lobes(const LobeSpace& space, const Matrix& targets,
                               std::vector<Lobe> lobes, Coding coding, bool any_model) {
  const Matrix together = product(coding.weights.view().transposed(), coding.weights.view());
  Matrix wanted = product(coding.weights.view().transposed(), targets.view());
  // Two lobes move at a time. That is few enough that they seldom chase the same error, and it does
  // not depend on the number of threads.
  for (std::size_t first = 0; first < lobes.size(); first += 2) {
    const std::size_t count = std::min<std::size_t>(2, lobes.size() - first);
    for (std::size_t j = first; j < first + count; ++j) {
      for (std::size_t k = 0; k < lobes.size(); ++k) {
        if (k != j) add_scaled(wanted.row(j), coding.atoms.row(k), -together(j, k));
      }
    }
    parallel_for(count, [&](std::size_t i) {
      const std::size_t j = first + i;
      if (together(j, j) == 0) return;
      lobes[j] = any_model ? space.refine_any_model(lobes[j], wanted.row(j))
                           : space.refine(lobes[j], wanted.row(j));
      space.make_atom(lobes[j], coding.atoms.row(j));
    });
  }
  return lobes;
}

}  // namespace

Dictionary learn_dictionary(const LobeSpace& space, const Matrix& targets, const Matrix& features,
                            const Clusters& clusters, const FitOptions& options,
                            const Progress& progress) {
  // Run the full search on a few texels of each cluster, and pool their lobes with Lambert's.
  const std::vector<std::size_t> searched = representatives(features, clusters);
  std::vector<std::vector<WeightedLobe>> found(searched.size());
  parallel_for(
      searched.size(),
      [&](std::size_t i) {
        found[i] = stagewise_lasso(space, targets.row(searched[i]), options.lobes_per_texel);
      },
      progress.part(0, 0.6));
  std::vector<Lobe> pool{Lobe{}};
  for (const auto& mixture : found) {
    for (const WeightedLobe& part : mixture) pool.push_back(part.lobe);
  }

  // Choose from the pool, and refine. Trying every model is slow, so only every fourth round does.
  std::vector<Lobe> lobes =
      choose_from_pool(space, targets, pool, options, progress.part(0.6, 0.75));
  Coding coding = encode_targets(space, targets, lobes, options.lobes_per_texel);
  constexpr int rounds = 12;
  for (int round = 0; round < rounds; ++round) {
    progress.report(0.75 + 0.25 * round / rounds);
    std::vector<Lobe> refined = refine_lobes(space, targets, lobes, coding, round % 4 == 1);
    Coding recoded = encode_targets(space, targets, refined, options.lobes_per_texel);
    if (recoded.gain <= coding.gain) continue;
    lobes = std::move(refined);
    coding = std::move(recoded);
  }

  // Put the diffuse lobes first, and note which lobes each cluster uses.
  Dictionary dictionary{std::move(lobes)};
  const auto glossy = std::ranges::stable_partition(dictionary.lobes, std::not_fn(is_glossy));
  dictionary.diffuse_count = dictionary.lobes.size() - glossy.size();
  coding = encode_targets(space, targets, dictionary.lobes, options.lobes_per_texel);
  std::vector<int> sizes(clusters.centres.rows());
  dictionary.unused.assign(sizes.size(), ~std::bitset<max_sparse_atoms>());
  for (std::size_t t = 0; t < targets.rows(); ++t) {
    ++sizes[clusters.labels[t]];
    for (std::size_t j = 0; j < dictionary.lobes.size(); ++j) {
      if (coding.weights(t, j) > 0) dictionary.unused[clusters.labels[t]][j] = false;
    }
  }
  for (std::size_t c = 0; c < sizes.size(); ++c) {
    if (sizes[c] < min_cluster_sample || dictionary.unused[c].all()) dictionary.unused[c].reset();
  }
  return dictionary;
}

}  // namespace trama
