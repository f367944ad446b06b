// Fits every texel as a sparse mixture of the dictionary's lobes (Wu, Dorsey and Rushmeier 2011).
// It alternates Gauss-Newton steps for the weights, by sparse non-negative least squares, and for
// the two colours. A brick's 64 texels are fitted together, so that their normal equations come
// from a few matrix products.

#include "trama/fit/spmm/texel_fit.h"

#include <numeric>

#include "trama/core/parallel.h"
#include "trama/fit/spmm/mixture_kernels.h"

namespace trama {
namespace {

/// More steps cost time, and the residual takes up whatever error is left.
constexpr int gauss_newton_steps = 3;
/// A texel takes another lobe only if that removes this share of its error.
constexpr double min_lobe_gain = 0.002;

/// The dictionary's values for some shots. The diffuse lobes come first.
class LobeValues {
 public:
  LobeValues(const std::vector<Lobe>& lobes, std::size_t diffuse_count, const DirectionPairs& pairs)
      : values_(lobes.size(), pairs.count), first_{0, diffuse_count, lobes.size()} {
    for (std::size_t j = 0; j < lobes.size(); ++j) evaluate_lobe(lobes[j], pairs, values_.row(j));
  }

  const Matrix& values() const { return values_; }
  int kind_of(std::size_t lobe) const { return lobe < first_[1] ? 0 : 1; }
  /// The rows of one kind of lobe.
  template <typename View>
  View rows_of(int kind, View all) const {
    return all.some_rows(first_[kind], first_[kind + 1] - first_[kind]);
  }

  /// Points `model` at the sums for a run of shots, given a row of weights for each lobe.
  void sum(const Matrix& weights, std::size_t first_shot, std::size_t count,
           std::array<Matrix, 2>& sums, BrickModel& model) const {
    for (int kind = 0; kind < 2; ++kind) {
      const MatrixRef to = sums[kind].ref().some_rows(0, count);
      multiply(rows_of(kind, values_.view()).some_columns(first_shot, count).transposed(),
               rows_of(kind, weights.view()), to);
      model.sums[kind] = to;
    }
  }

 private:
  Matrix values_;
  std::array<std::size_t, 3> first_;
};

/// Each pair of lobes, and their product under each shot, by how many of the two are glossy.
struct LobePairs {
  explicit LobePairs(const LobeValues& lobes) {
    const Matrix& values = lobes.values();
    for (std::size_t i = 0; i < values.rows(); ++i) {
      for (std::size_t j = 0; j <= i; ++j)
        members[lobes.kind_of(i) + lobes.kind_of(j)].emplace_back(i, j);
    }
    for (int group = 0; group < 3; ++group) {
      products[group] = Matrix(members[group].size(), values.columns());
      for (std::size_t p = 0; p < members[group].size(); ++p) {
        std::ranges::copy(values.row(members[group][p].first), products[group].row(p).begin());
        multiply_values(products[group].row(p), values.row(members[group][p].second));
      }
    }
  }

  std::array<std::vector<std::pair<std::size_t, std::size_t>>, 3> members;
  std::array<Matrix, 3> products;
};

/// A brick's mixtures before they are quantised.
struct BrickFit {
  /// A row for each lobe.
  Matrix weights;
  std::array<RgbBatch, 2> colors{};
  std::vector<int> clusters;
};

/// Fits bricks one after another, reusing its buffers. Each task has its own.
class BrickFitter {
 public:
  BrickFitter(const TexelSample& sample, const Dictionary& dictionary, const LobeValues& lobes,
              const LobePairs& pairs, int lobes_per_texel)
      : sample_(sample),
        dictionary_(dictionary),
        lobes_(lobes),
        pairs_(pairs),
        lobes_per_texel_(lobes_per_texel),
        shots_(sample.shots.size()),
        encoded_(3 * shots_ * brick_texels),
        problem_(shots_) {
    sums_.fill(Matrix(shots_, brick_texels));
  }

  BrickFit fit(const SampleStore& store, std::size_t brick) {
    store.read(brick, sample_.shots, encoded_);

    // Find each texel's cluster, which says what lobes it may use.
    Matrix features(sample_.feature_axes.rows(), brick_texels);
    multiply(sample_.feature_axes.view(), {encoded_.data(), 3 * shots_, brick_texels},
             features.ref());
    BrickFit fit{
        .weights = Matrix(dictionary_.lobes.size(), brick_texels),
        .clusters = nearest_centres(features.view().transposed(), sample_.clusters.centres)};

    // Fit the weights and the colours in turns.
    start_from_mean();
    for (int step = 0; step < gauss_newton_steps; ++step) {
      if (step > 0) {
        lobes_.sum(fit.weights, 0, shots_, sums_, model_);
        refit_colors(model_, encoded_);
      }
      linearize(model_, encoded_, problem_);
      solve_weights(fit);
    }
    fit.colors = model_.colors;
    return fit;
  }

 private:
  /// The first guess is the mean of all texels, in the texel's own colour.
  void start_from_mean() {
    std::array<float, 3 * brick_texels> colors{};
    float reference = 1e-6F;
    for (std::size_t s = 0; s < shots_; ++s) {
      add_scaled(colors, {&encoded_[s * colors.size()], colors.size()}, 1.0F / shots_);
      std::ranges::fill(sums_[0].row(s), sample_.shot_means[s]);
      std::ranges::fill(sums_[1].row(s), 0.0F);
      reference += srgb_from_linear(sample_.shot_means[s]) / shots_;
    }
    decode_srgb(colors);
    for (std::size_t t = 0; t < brick_texels; ++t) {
      const Rgb color{colors[t], colors[brick_texels + t], colors[2 * brick_texels + t]};
      for (RgbBatch& kind : model_.colors)
        kind.set(t, (color + grey(1e-6F)) / linear_from_srgb(reference + 1e-4F));
    }
    model_.sums = {sums_[0].view(), sums_[1].view()};
  }

  void solve_weights(BrickFit& fit) const {
    const std::size_t count = fit.weights.rows();

    // Build the normal equations of all texels at once.
    Matrix products(count, brick_texels);
    for (int kind = 0; kind < 2; ++kind) {
      multiply(lobes_.rows_of(kind, lobes_.values().view()), problem_.targets[kind].view(),
               lobes_.rows_of(kind, products.ref()));
    }
    std::array<Matrix, 3> grams;
    for (int group = 0; group < 3; ++group) {
      grams[group] = Matrix(pairs_.products[group].rows(), brick_texels);
      multiply(pairs_.products[group].view(), problem_.weights[group].view(), grams[group].ref());
    }

    // Solve them texel by texel.
    Matrix gram(count, count);
    std::vector<float> own(count);
    std::ranges::fill(fit.weights.values(), 0.0F);
    for (std::size_t t = 0; t < brick_texels; ++t) {
      for (int group = 0; group < 3; ++group) {
        for (std::size_t p = 0; p < grams[group].rows(); ++p) {
          const auto [i, j] = pairs_.members[group][p];
          gram(i, j) = gram(j, i) = grams[group](p, t);
        }
      }
      for (std::size_t j = 0; j < count; ++j) own[j] = products(j, t);
      const SparseSolution solution =
          solve_sparse(gram.view(), own, lobes_per_texel_, min_lobe_gain * problem_.errors[t],
                       dictionary_.unused[fit.clusters[t]]);
      for (int k = 0; k < solution.count; ++k)
        fit.weights(solution.atoms[k], t) = solution.weights[k];
    }
  }

  const TexelSample& sample_;
  const Dictionary& dictionary_;
  const LobeValues& lobes_;
  const LobePairs& pairs_;
  int lobes_per_texel_;
  std::size_t shots_;
  Buffer<float> encoded_;
  std::array<Matrix, 2> sums_;
  BrickModel model_;
  LinearizedBrick problem_;
};

/// Stores a brick's clusters and colours, and moves the colours' strength into `weights`.
void store_brick(const BrickFit& fit, BrickPlace place, Mixture& mixture, Matrix& weights) {
  for_each_texel(mixture.levels, place, [&](int t, int index) {
    const std::span<std::uint8_t> texel = mixture.texel(index);
    texel[record::cluster] = static_cast<std::uint8_t>(fit.clusters[t]);
    std::array<float, 2> strengths{};
    for (int kind = 0; kind < 2; ++kind) {
      const Rgb color = fit.colors[kind].get(t);
      strengths[kind] = std::max(max_component(color), 1e-20F);
      for (int c = 0; c < 3; ++c)
        texel[4 * kind + c] = record::stored_code(color[c] / strengths[kind]);
    }
    for (std::size_t j = 0; j < weights.rows(); ++j) {
      weights(j, index) = fit.weights(j, t) * strengths[mixture.lobes[j].glossy ? 1 : 0];
    }
  });
}

}  // namespace

Mixture fit_texels(const SampleStore& store, const TexelSample& sample,
                   const Dictionary& dictionary, int lobes_per_texel, const Progress& progress) {
  const LobeValues lobes(dictionary.lobes, dictionary.diffuse_count, sample.space->pairs());
  const LobePairs pairs(lobes);
  std::vector<DictionaryLobe> entries;
  entries.reserve(dictionary.lobes.size());
  for (const Lobe& lobe : dictionary.lobes)
    entries.push_back({lobe, entries.size() >= dictionary.diffuse_count});
  Mixture mixture(Levels(store.info().width, store.info().height), std::move(entries));
  Matrix weights(mixture.lobes.size(), store.info().texel_count());
  parallel_runs(
      store.brick_count(), 8,
      [&](std::size_t begin, std::size_t end) {
        BrickFitter fitter(sample, dictionary, lobes, pairs, lobes_per_texel);
        for (std::size_t brick = begin; brick < end; ++brick) {
          const auto number = static_cast<int>(brick);
          store_brick(fitter.fit(store, brick),
                      {0, number % store.bricks_across(), number / store.bricks_across()}, mixture,
                      weights);
        }
      },
      progress);

  // Quantise each lobe's weights against its largest, within the range that a file allows.
  for (std::size_t j = 0; j < weights.rows(); ++j) {
    const float scale = mixture.lobes[j].scale =
        std::clamp(std::ranges::max(weights.row(j)), 1e-20F, 1e9F);
    for (std::size_t i = 0; i < weights.columns(); ++i) {
      mixture.texel(i)[record::weights + j] = record::stored_code(weights(j, i) / scale);
    }
  }
  return mixture;
}

Prediction mixture_prediction(const CaptureInfo& capture, const Mixture& mixture) {
  std::vector<std::uint32_t> shots(capture.shots.size());
  std::iota(shots.begin(), shots.end(), 0);
  std::vector<Lobe> shapes(mixture.lobes.size());
  std::ranges::transform(mixture.lobes, shapes.begin(), &DictionaryLobe::lobe);
  const auto lobes = std::make_shared<LobeValues>(
      shapes, std::ranges::count(mixture.lobes, false, &DictionaryLobe::glossy),
      DirectionPairs(shot_lights(capture, shots), shot_views(capture, shots)));
  const auto subtract = [lobes, &mixture](BrickPlace place, std::span<float> brick) {
    Matrix weights(mixture.lobes.size(), brick_texels);
    BrickModel model;
    for_each_texel(mixture.levels, place, [&](int t, int index) {
      const ByteView texel = mixture.texel(mixture.levels.offset(place.level) + index);
      for (int kind = 0; kind < 2; ++kind)
        model.colors[kind].set(t, record::color_of(texel, kind == 1));
      for (std::size_t j = 0; j < weights.rows(); ++j) {
        weights(j, t) = record::value_of(texel[record::weights + j]) * mixture.lobes[j].scale;
      }
    });
    constexpr std::size_t run = 96;  // few enough shots to stay in the cache
    std::array<Matrix, 2> sums{Matrix(run, brick_texels), Matrix(run, brick_texels)};
    for (std::size_t first = 0; first < lobes->values().columns(); first += run) {
      lobes->sum(weights, first, std::min(run, lobes->values().columns() - first), sums, model);
      subtract_model(model, brick.subspan(3 * first * brick_texels));
    }
  };
  return {subtract, mixture.basis_count(),
          [&mixture](int texel) { return mixture.texel(texel)[record::basis]; }};
}

}  // namespace trama
