// The PCA of a capture, or of the residual that a mixture leaves: factors the matrix of texels by
// shots into coefficients and angular bases, for luma and two chroma channels (after Ma et al.
// 2005).
//
// The matrix may not fit in memory, so the bases come from subspace iteration
// (numerics/subspace.h), which only multiplies by it, brick by brick. The iteration runs on a
// sample of "roots": bricks of level 1, each with the four finest bricks (256 texels) below it. A
// last pass projects every texel of every level on the bases.

#include "trama/fit/factors/factorize.h"

#include <atomic>
#include <numeric>

#include "trama/core/parallel.h"
#include "trama/core/random.h"
#include "trama/fit/numerics/subspace.h"
#include "trama/material/factors/factor_table.h"

namespace trama {
namespace {

/// How many directions the search carries for each channel. The spare ones speed its convergence.
std::array<std::size_t, 3> search_sizes(std::size_t shots, int components) {
  const auto size = [shots](int wanted) {
    return std::min<std::size_t>(shots, whole_slot_groups(wanted));
  };
  // Chroma has far less energy than luma, so directions beyond this share would only cost time.
  constexpr int luma_per_chroma = 6;
  return {size(components), size(components / luma_per_chroma + 1),
          size(components / luma_per_chroma + 1)};
}

/// How many partial sums the bricks are split among. The count does not depend on the threads, and
/// the sums are added in order, so that every run rounds alike.
std::size_t partial_sum_count(std::size_t bytes_each) {
  // More sums can keep more threads busy, but each takes memory.
  constexpr int max_total_bytes = 50'000'000;
  constexpr int max_count = 16;
  return std::clamp<std::size_t>(max_total_bytes / bytes_each, 2, max_count) / 2 * 2;
}

std::size_t response_bytes(std::size_t shots, int components, int clusters) {
  const auto sizes = search_sizes(shots, components);
  return (sizes[0] + sizes[1] + sizes[2]) * shots * clusters * sizeof(float);
}

/// How many components each channel gets. It tries each SlotLayout of the size that `components`
/// would fill, and takes the one that keeps the most energy.
std::array<int, 3> share_components(const std::array<std::vector<float>, 3>& energies,
                                    int components) {
  const int slots = whole_slot_groups(components);
  std::array<int, 3> best{};
  double max_kept = -1;
  for (int mixed = slots_per_group; mixed <= slots; mixed += slots_per_group) {
    const std::array<int, 3> capacity = SlotLayout{mixed, slots}.capacity();
    std::array<int, 3> counts{};
    const auto next = [&](int c) {
      return counts[c] < std::min<int>(capacity[c], energies[c].size()) ? energies[c][counts[c]]
                                                                        : 0.0F;
    };
    double kept = 0;
    for (int n = 0; n < components; ++n) {
      const int channel = std::ranges::max({0, 1, 2}, {}, next);
      if (next(channel) == 0) break;
      kept += next(channel);
      ++counts[channel];
    }
    if (kept > max_kept) max_kept = kept, best = counts;
  }
  return best;
}

class Factorizer {
 public:
  Factorizer(const SampleStore& store, const Prediction& prediction, int components)
      : prediction_(prediction),
        components_(components),
        shots_(store.info().shots.size()),
        levels_(store.info().width, store.info().height),
        walk_(store),
        bases_(prediction.clusters) {
    // Level 1 takes part, so that the bases also span what averaging in linear light adds.
    const int level = std::min(1, levels_.count() - 1);
    for (int y = 0; y < bricks_along(levels_.height(level)); ++y) {
      for (int x = 0; x < bricks_along(levels_.width(level)); ++x) roots_.push_back({level, x, y});
    }
    std::ranges::sort(roots_, {},
                      [](BrickPlace root) { return scramble(1 + root.x + (root.y << 16)); });
    const auto sizes = search_sizes(shots_, components);
    for (auto& bases : bases_) {
      for (int c = 0; c < 3; ++c) bases[c] = Matrix(sizes[c], shots_);
    }
  }

  const std::array<Vec3, 3>& axes() const { return axes_; }

  /// A PCA of the colours within bricks. Luma is the axis along which they vary most, so the
  /// shading of a dyed cloth falls into one channel, where YCbCr would spread it over three.
  void find_color_axes() {
    // A 3 x 3 covariance needs only a small sample.
    constexpr int max_roots = 12;
    constexpr int sampled_shots = 500;
    std::vector<Matrix> sums(std::min<std::size_t>(roots_.size(), max_roots), Matrix(3, 3));
    parallel_for(sums.size(), [&](std::size_t r) {
      walk_.visit(roots_[r], [&](BrickPlace place, std::span<float> brick) {
        if (place.level > 0) return;
        prepare(place, brick);
        for (std::size_t shot = 0; shot < shots_; shot += 1 + shots_ / sampled_shots) {
          const auto row = [&](int c) {
            return brick.subspan((3 * shot + c) * brick_texels, brick_texels);
          };
          for (int c = 0; c < 3; ++c) {
            const float mean = std::accumulate(row(c).begin(), row(c).end(), 0.0F) / brick_texels;
            for (float& value : row(c)) value -= mean;
          }
          for (int i = 0; i < 9; ++i) sums[r].values()[i] += dot(row(i / 3), row(i % 3));
        }
      });
    });
    Matrix total(3, 3);
    std::ranges::fill(total.values(), 1e-6F);  // grey, if nothing varies
    for (const Matrix& sum : sums) add_scaled(total.values(), sum.values(), 1);
    const Matrix vectors = eigenvectors(total).vectors;
    for (int c = 0; c < 3; ++c) axes_[c] = {vectors(c, 0), vectors(c, 1), vectors(c, 2)};
  }

  /// One step of subspace iteration on `count` of the shuffled roots.
  void refine(std::size_t first, std::size_t count, const Progress& progress) {
    count = std::min(count, roots_.size());
    for (auto& bases : bases_) std::ranges::for_each(bases, complete_basis);
    const std::size_t parts =
        partial_sum_count(response_bytes(shots_, components_, prediction_.clusters));

    // Multiply each basis by the covariance of the sampled texels.
    std::vector<std::vector<std::array<Matrix, 3>>> responses(std::min(parts, count));
    std::atomic<std::size_t> done = 0;
    parallel_for(responses.size(), [&](std::size_t part) {
      responses[part].resize(bases_.size());
      for (std::size_t r = part; r < count; r += responses.size()) {
        walk_.visit(
            roots_[(first + r) % roots_.size()], [&](BrickPlace place, std::span<float> brick) {
              project(place, brick,
                      [&](int cluster, int c, const Matrix& coefficients, const BrickValues&) {
                        Matrix& response = responses[part][cluster][c];
                        if (response.rows() == 0) response = Matrix(shots_, coefficients.rows());
                        multiply_add(channel(brick, c), coefficients.view().transposed(),
                                     response.ref());
                      });
            });
        progress.report(static_cast<double>(++done) / count);
      }
    });

    // Add up the partial sums, and turn them into better bases.
    parallel_for(3, [&](std::size_t c) {
      energies_[c].assign(bases_[0][c].rows(), 0);
      for (std::size_t cluster = 0; cluster < bases_.size(); ++cluster) {
        Matrix total(shots_, energies_[c].size());
        for (const auto& part : responses) {
          if (part[cluster][c].rows() > 0) add_scaled(total.values(), part[cluster][c].values(), 1);
        }
        Eigenvectors refined = refine_basis(bases_[cluster][c], total);
        add_scaled(energies_[c], refined.values, 1);
        bases_[cluster][c] = std::move(refined.vectors);
      }
    });
  }

  /// Keeps the best components, and finds their coefficients for all texels of all levels. Returns
  /// the squared error that they leave.
  double project_all(std::array<ChannelFactors, 3>& channels, const Progress& progress) {
    const std::array<int, 3> counts = share_components(energies_, components_);
    for (int c = 0; c < 3; ++c) {
      for (auto& bases : bases_) {
        Matrix kept(counts[c], shots_);
        std::ranges::copy(bases[c].values().first(kept.values().size()), kept.values().begin());
        bases[c] = std::move(kept);
      }
      for (int level = 0; level < levels_.count(); ++level) {
        progress.throw_if_cancelled();  // clearing a large level takes a while
        channels[c].coefficients.emplace_back(counts[c], levels_.texel_count(level));
      }
    }

    // The bases are orthonormal, so a brick's error is its energy less that of its coefficients.
    const int across = bricks_along(levels_.width());
    std::vector<double> errors(static_cast<std::size_t>(across) * bricks_along(levels_.height()));
    std::atomic<std::size_t> done = 0;
    walk_.visit({levels_.count() - 1, 0, 0}, [&](BrickPlace place, std::span<float> brick) {
      double error = 0;
      project(place, brick,
              [&](int, int c, const Matrix& coefficients, const BrickValues& members) {
                Matrix& level = channels[c].coefficients[place.level];
                for (std::size_t k = 0; k < level.rows(); ++k) {
                  for_each_texel(levels_, place, [&](int t, int index) {
                    if (members[t] != 0) level(k, index) = coefficients(k, t);
                  });
                  error -= dot(coefficients.row(k), coefficients.row(k));
                }
              });
      if (place.level > 0) return;
      // A float loses digits over a long sum, so short runs are added up in a double.
      constexpr int max_float_terms = 4096;
      for (std::size_t at = 0; at < brick.size(); at += max_float_terms) {
        const std::span<const float> run =
            brick.subspan(at, std::min<std::size_t>(max_float_terms, brick.size() - at));
        error += dot(run, run);
      }
      errors[place.y * across + place.x] = error;
      progress.report(static_cast<double>(++done) / errors.size());
    });
    return std::max(std::accumulate(errors.begin(), errors.end(), 0.0), 0.0);
  }

  /// Resamples the bases from the capture's shots to the full grid of lights and views.
  void spread_bases(const PairGrid& pairs, std::array<ChannelFactors, 3>& channels) const {
    for (int c = 0; c < 3; ++c)
      channels[c].bases = Matrix(bases_[0][c].rows(), pairs.pair_count() * bases_.size());
    parallel_runs(pairs.pair_count(), 64, [&](std::size_t begin, std::size_t end) {
      for (std::size_t pair = begin; pair < end; ++pair) {
        for (const auto [shot, weight] : pairs.shots_for(pair)) {
          for (std::size_t i = 0; i < 3 * bases_.size(); ++i) {
            const Matrix& from = bases_[i / 3][i % 3];
            for (std::size_t k = 0; k < from.rows(); ++k) {
              channels[i % 3].bases(k, i / 3 * pairs.pair_count() + pair) += weight * from(k, shot);
            }
          }
        }
      }
    });
  }

 private:
  MatrixView channel(std::span<const float> brick, int c) const {
    return {&brick[c * brick_texels], shots_, brick_texels, 3 * brick_texels};
  }

  /// Subtracts the prediction, converts the colours to luma and chroma, and zeroes the texels that
  /// lie outside the level.
  void prepare(BrickPlace place, std::span<float> brick) const {
    if (prediction_.subtract) prediction_.subtract(place, brick);
    BrickValues inside{};
    for_each_texel(levels_, place, [&](int t, int /*index*/) { inside[t] = 1; });
    rotate_colors(brick, axes_, inside);
  }

  /// Calls `use(cluster, channel, coefficients, members)` for each cluster in the brick. The
  /// coefficients of the other texels are zero.
  template <typename Use>
  void project(BrickPlace place, std::span<float> brick, const Use& use) const {
    prepare(place, brick);
    for (int cluster = 0; cluster < prediction_.clusters; ++cluster) {
      BrickValues members{};
      for_each_texel(levels_, place, [&](int t, int index) {
        const bool belongs = prediction_.clusters == 1 ||
                             prediction_.cluster_of(levels_.offset(place.level) + index) == cluster;
        members[t] = belongs ? 1 : 0;
      });
      for (int c = 0; c < 3 && std::ranges::max(members) > 0; ++c) {
        Matrix coefficients(bases_[cluster][c].rows(), brick_texels);
        multiply(bases_[cluster][c].view(), channel(brick, c), coefficients.ref());
        for (std::size_t i = 0; i < coefficients.values().size(); ++i)
          coefficients.values()[i] *= members[i % brick_texels];
        use(cluster, c, coefficients, members);
      }
    }
  }

  const Prediction& prediction_;
  int components_;
  std::size_t shots_;
  Levels levels_;
  BrickWalk walk_;
  std::vector<BrickPlace> roots_;
  std::array<Vec3, 3> axes_{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  /// [cluster][channel].
  std::vector<std::array<Matrix, 3>> bases_;
  std::array<std::vector<float>, 3> energies_;
};

/// Ranks by energy. Without a prediction, each channel's first holds the colour, and goes first.
void rank_components(std::array<ChannelFactors, 3>& channels, bool colors_first) {
  std::vector<std::tuple<bool, float, int, int>> order;
  for (int c = 0; c < 3; ++c) {
    const Matrix& finest = channels[c].coefficients[0];
    channels[c].ranks.resize(finest.rows());
    for (std::size_t k = 0; k < finest.rows(); ++k) {
      order.emplace_back(!colors_first || k > 0, -dot(finest.row(k), finest.row(k)), c, k);
    }
  }
  std::ranges::sort(order);
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    channels[std::get<2>(order[rank])].ranks[std::get<3>(order[rank])] =
        static_cast<std::uint16_t>(rank);
  }
}

}  // namespace

Factorization factorize(const SampleStore& store, const PairGrid& pairs,
                        const Prediction& prediction, int components, const Progress& progress) {
  const CaptureInfo& info = store.info();
  Factorization result;
  Factors& factors = result.factors;
  factors.shape = {Levels(info.width, info.height), static_cast<int>(pairs.lights().size()),
                   static_cast<int>(pairs.views().size()), prediction.clusters};
  components = std::min(components, component_limit(factors.shape));
  if (components == 0) return result;

  Factorizer factorizer(store, prediction, components);
  factorizer.find_color_axes();
  factors.axes = factorizer.axes();
  // Three steps of subspace iteration, on ever more roots of 256 texels. The early steps only have
  // to point the right way. The last needs some hundreds of texels for each component, and takes
  // more where the shots are few, since a root then costs little.
  constexpr std::size_t first_roots = 8;
  constexpr std::size_t second_roots = 24;
  constexpr std::size_t min_last_roots = 96;
  constexpr std::size_t last_roots_times_shots = 600'000;
  const std::size_t last_roots =
      std::max(min_last_roots, last_roots_times_shots / info.shots.size());
  factorizer.refine(0, first_roots, progress.part(0, 0.1));
  factorizer.refine(first_roots, second_roots, progress.part(0.1, 0.2));
  factorizer.refine(first_roots + second_roots, last_roots, progress.part(0.2, 0.55));
  result.error = factorizer.project_all(factors.channels, progress.part(0.55, 1));
  factorizer.spread_bases(pairs, factors.channels);
  rank_components(factors.channels, !prediction.subtract);
  return result;
}

MemoryNeeds factorization_needs(const CaptureInfo& capture, int components, int clusters) {
  const Levels levels(capture.width, capture.height);
  const std::uint64_t shots = capture.shots.size();
  const std::uint64_t texels = levels.total_texels();
  const std::uint64_t count = std::min<std::uint64_t>(components, 3 * shots);
  const std::uint64_t coefficients = count * texels * sizeof(float);

  // An allowance for the bases, and for the matrices of their size that refine_basis() makes.
  constexpr int working_copies = 5;
  const std::size_t response = response_bytes(shots, std::max(components, 1), clusters);
  const std::uint64_t search = (partial_sum_count(response) + working_copies) * response;

  // Quantising adds a band of luma, as floats and as integers. At its end it adds instead the
  // integers of all channels, and their packed bytes.
  constexpr int band_bytes = 8;
  const std::uint64_t quantizing =
      std::max(band_bytes * std::min(count, shots) * capture.texel_count(), coefficients * 4 / 5);
  // Opening adds the file, of up to half a byte a coefficient, and a table with some empty slots.
  const std::uint64_t table = count > 0 ? (count * 3 / 2 + slots_per_group) * texels : 0;
  // The allocator keeps freed blocks of up to some tens of megabytes, and rounds to huge pages.
  const std::uint64_t retained = std::min<std::uint64_t>(coefficients / 2, 64'000'000);
  return {.peak = coefficients + search + retained + std::max(quantizing, table),
          .per_reader = SampleStore::reader_bytes(capture),
          .while_working = coefficients + search + retained,
          .per_worker = (levels.count() + 1) * shots * 3 * brick_texels * sizeof(float),
          .to_open = coefficients + table,
          .components = components};
}

}  // namespace trama
