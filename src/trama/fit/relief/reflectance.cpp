// Fits Ward's BRDF (Ward 1992) to each texel: a diffuse, an ambient and a specular colour, and a
// roughness. For a given roughness the colours follow by linear least squares, so the non-linear
// search is over the roughness alone (variable projection, Golub and Pereyra 1973).
//
// Few photographs catch any one texel's highlight. So texels are clustered by k-means, each cluster
// gets one lobe, and each texel starts from its cluster's lobe and is drawn towards it.

#include "trama/fit/relief/reflectance.h"

#include "trama/core/parallel.h"
#include "trama/fit/numerics/kmeans.h"
#include "trama/fit/relief/ward_sums.h"

namespace trama::relief {
namespace {

/// A cluster tries this many roughnesses. The search counts roughness in these steps.
constexpr int roughness_steps = 12;
/// Clusters and the penumbra are fitted to at most this many batches, from all over the sample.
constexpr std::size_t max_probes = 128;
constexpr std::array<Rgb, 3> channels{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

/// Broader lobes would be spent on the sheen of cloth, at the cost of its contrast. The response
/// shows that better.
constexpr float max_fitted_roughness = 0.45F;

/// A lobe of middling width (a roughness of 0.18), for use before any roughness is known.
constexpr float middling_step = 0.6F * roughness_steps;

/// The roughness at a step. Steps are even in its logarithm.
float roughness_at(float step) {
  constexpr float narrowest = ReliefReflectance::min_roughness;
  return narrowest *
         std::pow(max_fitted_roughness / narrowest, saturate(step / (roughness_steps - 1)));
}

/// A batch of texels with all that the photographs show of them.
struct Texels {
  const Photos& photos;
  TexelSamples samples;
  Vec3Batch normals;

  Texels(const Photos& all, const Image& normal_map, const HeightTable& heights, float penumbra,
         std::size_t first)
      : photos(all), samples(sample_texels(all, all.all.size(), heights, penumbra, first)) {
    normals.fill({0, 0, 1});
    for (std::size_t i = 0; i < samples.count; ++i) {
      normals.set(i, normal_map.rgb((first + i) % all.width, (first + i) / all.width));
    }
  }
  WardSums sums(const FloatBatch& steps, float offset = 0) const {
    FloatBatch roughness;
    std::ranges::transform(steps, roughness.begin(),
                           [=](float step) { return roughness_at(step + offset); });
    return sum_ward(photos, samples, normals, roughness);
  }
  WardSums sums(float step) const { return sums(FloatBatch{}, step); }
};

/// What k-means compares: the matte colour, and the gloss under a lobe of middling width.
Matrix features(const Texels& texels) {
  const WardSums sums = texels.sums(middling_step);
  Matrix rows(texels.samples.count, 4);
  for (std::size_t i = 0; i < rows.rows(); ++i) {
    for (int c = 0; c < 3; ++c) {
      const auto colors = sums.system(i, channels[c]).solve_non_negative();
      rows(i, c) = static_cast<float>(std::sqrt(colors[0] + colors[1]));
    }
    rows(i, 3) = static_cast<float>(std::sqrt(sums.system(i).solve_non_negative()[2]));
  }
  return rows;
}

/// The normal equation of a lobe that many texels share, each with matte colours of its own.
struct SharedLobe {
  double product = 1e-12;
  std::array<double, 3> targets{};
  int texels = 0;

  void add(const WardSums& sums, std::size_t i) {
    SmallSystem<3> overlap = sums.system(i);
    overlap.right = {overlap.matrix[0][2], overlap.matrix[1][2], 0};
    const auto explained = overlap.solve(0b011);
    // Only the part of the lobe that the matte terms cannot explain tells of the gloss. The floor
    // keeps rounding from making that part zero or negative.
    constexpr double min_unexplained = 1e-4;
    product += std::max(overlap.matrix[2][2] - overlap.gain(explained),
                        min_unexplained * overlap.matrix[2][2]);
    for (int c = 0; c < 3; ++c) {
      const auto target = [&](int term) { return sums.targets[term].get(i)[c]; };
      targets[c] += target(2) - explained[0] * target(0) - explained[1] * target(1);
    }
    ++texels;
  }
  double specular(int c) const {
    // Keeps a lobe that no photograph catches from growing without bound.
    constexpr double ridge_per_texel = 1e-3;
    return std::max(targets[c], 0.0) / (product + ridge_per_texel * texels + 1e-9);
  }
  double gain() const {
    return specular(0) * targets[0] + specular(1) * targets[1] + specular(2) * targets[2];
  }
};

struct ClusterFit {
  float step = 0;
  Rgb specular;
  /// How strongly a texel's specular colour is drawn to this one.
  double pull = 0;

  /// The squared error that a texel's colours leave, and those colours.
  std::pair<double, SmallSystem<3>::Vector> solve(const WardSums& sums, std::size_t i,
                                                  Rgb weights) const {
    SmallSystem<3> system = sums.system(i, weights);
    const float usual = dot(specular, weights);
    system.matrix[2][2] += pull;
    system.right[2] += pull * usual;
    const auto colors = system.solve_non_negative();
    return {std::max(sums.squares[i] + pull * usual * usual - system.gain(colors), 0.0), colors};
  }
};

ClusterFit best_lobe(const std::array<SharedLobe, roughness_steps>& lobes) {
  std::array<float, roughness_steps> costs{};
  const double max_gain = std::ranges::max(lobes, {}, &SharedLobe::gain).gain() + 1e-30;
  // Of equally good lobes, as where there is no gloss at all, the broadest is the safest.
  constexpr float breadth_preference = 1e-5F;
  for (int k = 0; k < roughness_steps; ++k)
    costs[k] = static_cast<float>(1 - lobes[k].gain() / max_gain) - breadth_preference * k;
  ClusterFit fit{lowest_place(costs)};
  const int below = std::min(static_cast<int>(fit.step), roughness_steps - 2);
  for (int c = 0; c < 3; ++c)
    fit.specular[c] = mix(static_cast<float>(lobes[below].specular(c)),
                          static_cast<float>(lobes[below + 1].specular(c)), fit.step - below);
  // The cluster's colour counts as this share of a typical texel's own evidence. More gives
  // smoother specular maps with less detail. The minimum serves where there is no evidence.
  constexpr double pull_share = 0.3;
  constexpr double min_pull = 0.01;
  fit.pull = pull_share * lobes[below].product / std::max(lobes[below].texels, 1) + min_pull;
  return fit;
}

class Fitter {
 public:
  Fitter(const Photos& photos, const ReliefGeometry& geometry)
      : photos_(photos), geometry_(geometry), heights_(make_height_table(geometry)) {
    const std::size_t batches = (photos.texel_count() + batch_size - 1) / batch_size;
    const std::size_t count = std::min(batches, max_probes);
    for (std::size_t k = 0; k < count; ++k) {
      // The jitter keeps evenly spaced probes from all falling in the same columns.
      const std::size_t jitter = k * 7 % (batches / count);
      probes_.push_back((k * batches / count + jitter) * batch_size);
    }
  }

  float penumbra() const { return penumbra_; }

  /// Takes the softness of shadows, from nearly hard to very soft, that explains the probes best.
  void choose_penumbra() {
    const std::array widths{0.04F, 0.08F, 0.15F, 0.25F, 0.4F};
    std::array<double, widths.size()> gains{};
    parallel_for(widths.size(), [&](std::size_t k) {
      for (const std::size_t first : probes_) {
        const Texels texels(photos_, geometry_.normals, heights_, widths[k], first);
        const WardSums sums = texels.sums(middling_step);
        for (std::size_t i = 0; i < texels.samples.count; ++i)
          gains[k] += sums.system(i).gain(sums.system(i).solve_non_negative());
      }
    });
    penumbra_ = widths[std::ranges::max_element(gains) - gains.begin()];
  }

  /// Clusters the probes' texels, and finds the lobe that each cluster's texels share best.
  void fit_clusters(int count) {
    std::vector<Matrix> parts(probes_.size());
    std::vector<std::array<WardSums, roughness_steps>> sums(probes_.size());
    parallel_for(probes_.size(), [&](std::size_t k) {
      const Texels texels = read(probes_[k]);
      parts[k] = features(texels);
      for (int step = 0; step < roughness_steps; ++step) sums[k][step] = texels.sums(step);
    });
    std::vector<float> points;
    for (const Matrix& part : parts)
      points.insert(points.end(), part.values().begin(), part.values().end());
    Clusters groups = multilevel_kmeans({points.data(), points.size() / 4, 4}, count);
    centres_ = std::move(groups.centres);

    std::vector<std::array<SharedLobe, roughness_steps>> lobes(centres_.rows());
    for (std::size_t k = 0, point = 0; k < parts.size(); ++k) {
      for (std::size_t i = 0; i < parts[k].rows(); ++i, ++point) {
        for (int step = 0; step < roughness_steps; ++step)
          lobes[groups.labels[point]][step].add(sums[k][step], i);
      }
    }
    for (const auto& by_step : lobes) clusters_.push_back(best_lobe(by_step));
  }

  void fit_batch(std::size_t first, ReliefReflectance& maps) const {
    const Texels texels = read(first);
    const std::vector<int> labels = nearest_centres(features(texels).view(), centres_);

    // Start from the cluster's roughness, and improve it twice.
    FloatBatch steps{};
    for (std::size_t i = 0; i < labels.size(); ++i) steps[i] = clusters_[labels[i]].step;
    for (const float stride : {1.0F, 0.5F}) {
      const std::array around{texels.sums(steps, -stride), texels.sums(steps),
                              texels.sums(steps, stride)};
      for (std::size_t i = 0; i < labels.size(); ++i)
        steps[i] = improve(around, i, steps[i], stride, clusters_[labels[i]]);
    }

    // Solve for the colours at that roughness.
    const WardSums sums = texels.sums(steps);
    for (std::size_t i = 0; i < labels.size(); ++i) {
      maps.roughness.values()[first + i] = roughness_at(steps[i]);
      for (int c = 0; c < 3; ++c) {
        const auto colors = clusters_[labels[i]].solve(sums, i, channels[c]).second;
        const auto bounded = [](double value) {
          // A larger result, or a NaN, comes from equations that say nothing about the texel.
          constexpr double max_color = 1e6;
          return value < max_color ? static_cast<float>(value) : 0;
        };
        maps.diffuse.values()[3 * (first + i) + c] = bounded(colors[0]);
        maps.ambient.values()[3 * (first + i) + c] = bounded(colors[1]);
        maps.specular.values()[3 * (first + i) + c] = bounded(colors[2]);
      }
    }
  }

 private:
  Texels read(std::size_t first) const {
    return {photos_, geometry_.normals, heights_, penumbra_, first};
  }

  /// One step of Newton's method on finite differences. Leaving the cluster's roughness has a small
  /// cost, so that a texel whose highlight no photograph caught keeps it.
  static float improve(const std::array<WardSums, 3>& around, std::size_t i, float step,
                       float stride, const ClusterFit& cluster) {
    std::array<double, 3> costs{};
    for (int k = 0; k < 3; ++k) {
      // The cost is the logarithm of the error, so moving by one step must gain about 2 %. The
      // floor keeps a nearly exact fit from making much of tiny gains.
      constexpr double error_floor = 1e-5;
      constexpr double departure_cost = 0.02;
      const double error =
          cluster.solve(around[k], i, luminance_weights).first + error_floor * around[k].squares[i];
      costs[k] =
          std::log(error + 1e-30) + departure_cost * square(step + (k - 1) * stride - cluster.step);
    }
    // Where the parabola is flat or opens downwards, go downhill by the longest move allowed.
    constexpr double min_curvature = 1e-6;
    const double move =
        (costs[0] - costs[2]) / (2 * std::max(costs[0] + costs[2] - 2 * costs[1], min_curvature));
    if (std::isnan(move)) return step;
    // The parabola is trusted only a little beyond its three points.
    constexpr double max_move = 1.5;
    return std::clamp(step + stride * static_cast<float>(std::clamp(move, -max_move, max_move)),
                      0.0F, roughness_steps - 1.0F);
  }

  const Photos& photos_;
  const ReliefGeometry& geometry_;
  HeightTable heights_;
  std::vector<std::size_t> probes_;
  float penumbra_ = 0;
  Matrix centres_;
  std::vector<ClusterFit> clusters_;
};

}  // namespace

ReliefReflectance fit_reflectance(const Photos& photos, const ReliefGeometry& geometry,
                                  int clusters, const Progress& progress) {
  Fitter fitter(photos, geometry);
  fitter.choose_penumbra();
  progress.report(0.15);
  fitter.fit_clusters(clusters);
  const Image colors(photos.width, photos.height, 3);
  ReliefReflectance maps{
      colors, colors, colors, {photos.width, photos.height, 1}, fitter.penumbra()};
  parallel_runs(
      photos.texel_count(), batch_size,
      [&](std::size_t first, std::size_t) { fitter.fit_batch(first, maps); },
      progress.part(0.3, 1));
  return maps;
}

}  // namespace trama::relief
