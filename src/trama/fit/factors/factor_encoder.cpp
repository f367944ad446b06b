// Rate control: quantises a factorisation so that it meets a size in bytes.
//
// The coefficients are coded as a Laplacian pyramid with a PCA for each band (Ma et al. 2005; see
// material/factors/band.h). One quantisation step governs every number, so the size is a falling
// function of that step, and a bracketed secant search finds the step that meets the budget.

#include "trama/fit/factors/factor_encoder.h"

#include <optional>

#include "trama/core/parallel.h"
#include "trama/fit/numerics/eigenvectors.h"
#include "trama/material/factors/factor_file.h"

namespace trama {
namespace {

/// Keeps a quantised basis within 16 bits.
constexpr int max_basis_code = 32000;
/// The error that quantising may add, as a share of the factorisation's own: 0.02 dB when the user
/// gave a size to fill, and 0.17 dB otherwise. Finer steps would spend bytes on invisible changes.
constexpr double filling_error_share = 0.004;
constexpr double default_error_share = 0.04;
/// The mean squared error of 60 dB. It bounds the step for a capture that factorises exactly.
constexpr double negligible_squared_error = 1e-6;
/// The search aims a little below the budget, so that a near miss still fits. It stops at a size
/// that uses the accepted share, or after the last round. Each round encodes everything once, so
/// these trade the fit's time against unused bytes.
constexpr double target_budget_share = 0.997;
constexpr int max_search_rounds = 10;
constexpr double accepted_budget_share = 0.994;

/// Quantises the first components of one channel at any step.
class ChannelEncoder {
 public:
  ChannelEncoder(const FactorShape& shape, const ChannelFactors& channel)
      : shape_(shape), channel_(channel) {
    for (std::size_t k = 0; k < channel.count(); ++k) {
      energies_.push_back(dot(channel.coefficients[0].row(k), channel.coefficients[0].row(k)));
    }
  }

  StoredChannel quantize(float step) {
    const float values =
        std::max<float>(shape_.levels.texel_count(0), shape_.pairs() * shape_.clusters);
    std::size_t count = channel_.count();
    // Drop the last components while they are small beside the step. The first may hold the mean
    // colour, so it is dropped only if its whole energy is that small.
    while (count > 0 &&
           energies_[count - 1] < square(min_useful_steps * step) * (count > 1 ? values : 1))
      --count;
    if (count == 0) return {};
    if (count != count_) analyse(count);

    // Quantise the bases. An error in a basis is multiplied by its coefficients, so a component
    // with more energy gets a finer step.
    StoredChannel stored{{channel_.ranks.begin(), channel_.ranks.begin() + count}};
    for (std::size_t k = 0; k < count; ++k) {
      const std::span<const float> basis = channel_.bases.row(k);
      const float largest =
          std::abs(std::ranges::max(basis, {}, [](float value) { return std::abs(value); }));
      const float own_step =
          std::max(step * std::sqrt(shape_.clusters / std::max(energies_[k], 1e-12F)),
                   largest / max_basis_code);
      stored.basis_steps.push_back(std::min(own_step, 1.0F));
      for (const float value : basis)
        stored.bases.push_back(
            static_cast<std::int16_t>(std::lrint(value / stored.basis_steps[k])));
    }

    // Quantise the bands from coarse to fine, each against the level above as a reader will decode
    // it.
    Matrix decoded(count, 1);
    std::ranges::copy(channel_.coefficients.back().values().first(count), decoded.values().begin());
    stored.coarsest.assign(decoded.values().begin(), decoded.values().end());
    stored.bands.resize(bands_.size());
    for (int level = static_cast<int>(bands_.size()) - 1; level >= 0; --level) {
      // A texel of this level covers 4^level of the finest, so its squared error counts that many
      // times, and its step is 2^level times smaller.
      stored.bands[level] = bands_[level].quantize(decoded, std::ldexp(step, -level));
      if (level > 0) decoded = add_band(shape_.levels, level, decoded, stored.bands[level]);
    }
    return stored;
  }

 private:
  /// Keeps the first `count` components, and finds each band's PCA of them.
  void analyse(std::size_t count) {
    count_ = count;
    bands_.clear();
    const auto kept = [&](int level) {
      return channel_.coefficients[level].view().some_rows(0, count);
    };
    for (int level = 0; level + 1 < shape_.levels.count(); ++level) {
      BandAnalysis& band = bands_.emplace_back(shape_.levels, level, kept(level), kept(level + 1));
      Eigenvectors pca = eigenvectors(band.covariance());
      band.set_rotation(std::move(pca.vectors), std::move(pca.values));
    }
  }

  const FactorShape& shape_;
  const ChannelFactors& channel_;
  std::vector<float> energies_;
  std::size_t count_ = 0;
  std::vector<BandAnalysis> bands_;
};

/// Closes the gaps that left-out components leave among the ranks.
void renumber_ranks(std::array<StoredChannel, 3>& channels) {
  std::vector<std::uint16_t*> ranks;
  for (StoredChannel& channel : channels) {
    for (std::uint16_t& rank : channel.ranks) ranks.push_back(&rank);
  }
  std::ranges::sort(ranks, {}, [](const std::uint16_t* rank) { return *rank; });
  for (std::size_t i = 0; i < ranks.size(); ++i) *ranks[i] = static_cast<std::uint16_t>(i);
}

/// The finest step worth having. Each coefficient's rounding adds step^2 / 12 to the error.
float finest_step(const Factorization& factorization, bool fill_budget) {
  const Factors& factors = factorization.factors;
  const double texels = factors.shape.levels.texel_count(0);
  const double samples = 3 * texels * factors.shape.pairs();
  const double components =
      factors.channels[0].count() + factors.channels[1].count() + factors.channels[2].count();
  const double allowed =
      std::max((fill_budget ? filling_error_share : default_error_share) * factorization.error,
               negligible_squared_error * samples);
  return static_cast<float>(
      std::sqrt(12 * allowed / (std::max(components, 1.0) * (texels + factors.shape.pairs()))));
}

}  // namespace

std::uint64_t size_budget(const CaptureInfo& capture, const FitOptions& options) {
  if (options.size_bytes > 0) return options.size_bytes;
  constexpr int default_budget_bytes = 6'000'000;
  constexpr int default_budget_texels = 256 * 256;
  const std::uint64_t values =
      std::max({capture.texel_count(), capture.shots.size(), std::size_t{default_budget_texels}});
  return values * default_budget_bytes / default_budget_texels;
}

std::uint64_t min_factor_bytes(const CaptureInfo& capture, const PairGrid& pairs) {
  // Allowances for the headers of the planes, and for bands that are nearly all zeros.
  constexpr int header_bytes = 2000;
  constexpr int texels_per_byte = 16;
  return header_bytes + 3 * pairs.pair_count() + capture.texel_count() / texels_per_byte;
}

Bytes quantize_factors(const Factorization& factorization, std::uint64_t budget_bytes,
                       bool fill_budget, const Progress& progress) {
  const Factors& factors = factorization.factors;
  std::vector<ChannelEncoder> encoders;
  encoders.reserve(factors.channels.size());
  for (const ChannelFactors& channel : factors.channels)
    encoders.emplace_back(factors.shape, channel);
  const auto encode = [&](double log_step) {
    std::array<StoredChannel, 3> channels;
    for (int c = 0; c < 3; ++c)
      channels[c] = encoders[c].quantize(static_cast<float>(std::exp2(log_step)));
    renumber_ranks(channels);
    return encode_factors(factors.shape, factors.axes, channels);
  };

  struct Trial {
    double log_step;
    double bytes;
  };

  // Try the finest step that is worth having.
  const double finest = std::log2(finest_step(factorization, fill_budget));
  const double wanted = target_budget_share * static_cast<double>(budget_bytes);
  Bytes best = encode(finest);
  if (best.size() <= budget_bytes) return best;

  // Search the logarithm of the step, between a trial that is too large and one that is small
  // enough.
  Trial too_large{finest, static_cast<double>(best.size())};
  std::optional<Trial> small_enough;
  const double bytes_per_bit =
      (factors.shape.levels.texel_count(0) + factors.shape.pairs()) / 8.0 *
      (factors.channels[0].count() + factors.channels[1].count() + factors.channels[2].count());
  for (int round = 0; !small_enough || (round < max_search_rounds &&
                                        small_enough->bytes < accepted_budget_share * budget_bytes);
       ++round) {
    progress.report(1 - std::pow(0.7, round + 1));
    // Until a trial fits, extrapolate by the largest of three strides. The first assumes that
    // doubling the step saves a bit for each number, and overshoots so as to close the bracket. The
    // second goes by the ratio of the sizes, for when most numbers are zero already and have no bit
    // to give. The third doubles each round, so that the search always ends.
    constexpr double overshoot = 1.15;
    constexpr double doublings_per_halving = 0.6;
    constexpr double min_stride = 0.01;
    double log_step =
        too_large.log_step + std::max({overshoot * (too_large.bytes - wanted) / bytes_per_bit,
                                       doublings_per_halving * std::log2(too_large.bytes / wanted),
                                       min_stride * (1 << std::min(round, 10))});
    // Within a bracket, take a secant step on the logarithm of the size.
    if (small_enough) {
      const double share =
          std::log(too_large.bytes / wanted) / std::log(too_large.bytes / small_enough->bytes);
      // Staying off the bracket's ends makes it shrink in every round.
      constexpr double min_share = 0.05;
      constexpr double max_share = 0.95;
      log_step = std::lerp(too_large.log_step, small_enough->log_step,
                           std::clamp(share, min_share, max_share));
    }
    Bytes bytes = encode(log_step);
    const Trial trial{log_step, static_cast<double>(bytes.size())};
    // At this step nothing is left to drop, so the result is taken whatever its size.
    constexpr int max_log_step = 100;
    if (bytes.size() > budget_bytes && log_step < max_log_step) {
      too_large = trial;
    } else {
      small_enough = trial;
      best = std::move(bytes);
    }
  }
  return best;
}

}  // namespace trama
