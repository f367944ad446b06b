#include "trama/fit/factors/factor_encoder.h"

#include <optional>

#include "trama/core/parallel.h"
#include "trama/fit/numerics/eigenvectors.h"
#include "trama/material/factors/factor_file.h"

namespace trama {
namespace {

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
    // The first may hold the colour, so it stays as long as anything of it does.
    while (count > 0 &&
           energies_[count - 1] < square(min_useful_steps * step) * (count > 1 ? values : 1))
      --count;
    if (count == 0) return {};
    if (count != count_) analyse(count);

    StoredChannel stored{{channel_.ranks.begin(), channel_.ranks.begin() + count}};
    for (std::size_t k = 0; k < count; ++k) {
      const std::span<const float> basis = channel_.bases.row(k);
      const float largest =
          std::abs(std::ranges::max(basis, {}, [](float value) { return std::abs(value); }));
      const float own_step = std::max(
          step * std::sqrt(shape_.clusters / std::max(energies_[k], 1e-12F)), largest / 32000);
      stored.basis_steps.push_back(std::min(own_step, 1.0F));
      for (const float value : basis)
        stored.bases.push_back(
            static_cast<std::int16_t>(std::lrint(value / stored.basis_steps[k])));
    }
    Matrix decoded = levels_.back();
    stored.coarsest.assign(decoded.values().begin(), decoded.values().end());
    stored.bands.resize(bands_.size());
    for (int level = static_cast<int>(bands_.size()) - 1; level >= 0; --level) {
      // A texel of this level stands for 4^level of the finest.
      stored.bands[level] = bands_[level].quantize(decoded, std::ldexp(step, -level));
      if (level > 0) decoded = add_band(shape_.levels, level, decoded, stored.bands[level]);
    }
    return stored;
  }

 private:
  void analyse(std::size_t count) {
    count_ = count;
    bands_.clear();
    levels_.clear();
    for (const Matrix& all : channel_.coefficients) {
      Matrix& kept = levels_.emplace_back(count, all.columns());
      std::ranges::copy(all.values().first(kept.values().size()), kept.values().begin());
    }
    for (int level = 0; level + 1 < shape_.levels.count(); ++level) {
      BandAnalysis& band =
          bands_.emplace_back(shape_.levels, level, levels_[level], levels_[level + 1]);
      Eigenvectors pca = eigenvectors(band.covariance());
      band.set_rotation(std::move(pca.vectors), std::move(pca.values));
    }
  }

  const FactorShape& shape_;
  const ChannelFactors& channel_;
  std::vector<float> energies_;
  std::size_t count_ = 0;
  std::vector<Matrix> levels_;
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
      std::max((fill_budget ? 0.004 : 0.04) * factorization.error, 1e-6 * samples);
  return static_cast<float>(
      std::sqrt(12 * allowed / (std::max(components, 1.0) * (texels + factors.shape.pairs()))));
}

}  // namespace

std::uint64_t size_budget(const CaptureInfo& capture, const FitOptions& options) {
  if (options.size_bytes > 0) return options.size_bytes;
  const std::uint64_t values =
      std::max({capture.texel_count(), capture.shots.size(), std::size_t{65536}});
  return values * 6'000'000 / 65536;
}

std::uint64_t min_factor_bytes(const CaptureInfo& capture, const PairGrid& pairs) {
  return 2000 + 3 * pairs.pair_count() + capture.texel_count() / 16;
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

  // Secant steps on the size against the logarithm of the step, kept within a bracket.
  struct Trial {
    double log_step;
    double bytes;
  };
  const double finest = std::log2(finest_step(factorization, fill_budget));
  const double wanted = 0.997 * static_cast<double>(budget_bytes);
  Bytes best = encode(finest);
  if (best.size() <= budget_bytes) return best;
  Trial too_large{finest, static_cast<double>(best.size())};
  std::optional<Trial> fitting;
  const double bytes_per_bit =
      (factors.shape.levels.texel_count(0) + factors.shape.pairs()) / 8.0 *
      (factors.channels[0].count() + factors.channels[1].count() + factors.channels[2].count());
  for (int round = 0; !fitting || (round < 10 && fitting->bytes < 0.994 * budget_bytes); ++round) {
    progress.report(1 - std::pow(0.7, round + 1));
    double log_step =
        too_large.log_step +
        std::max({1.15 * (too_large.bytes - wanted) / bytes_per_bit,
                  0.6 * std::log2(too_large.bytes / wanted), 0.01 * (1 << std::min(round, 10))});
    if (fitting) {
      const double share =
          std::log(too_large.bytes / wanted) / std::log(too_large.bytes / fitting->bytes);
      log_step = std::lerp(too_large.log_step, fitting->log_step, std::clamp(share, 0.05, 0.95));
    }
    Bytes bytes = encode(log_step);
    const Trial trial{log_step, static_cast<double>(bytes.size())};
    if (bytes.size() > budget_bytes && log_step < 100) {
      too_large = trial;
    } else {
      fitting = trial;
      best = std::move(bytes);
    }
  }
  return best;
}

}  // namespace trama
