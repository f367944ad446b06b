// Chooses the texels, components and threads with which a fit stays within its memory, from each
// model's estimate of its needs.
#include "trama/fit/fit_plan.h"

#include <fmt/core.h>

#include "trama/capture/reading/reading_record.h"
#include "trama/capture/reduced_capture.h"
#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/core/file.h"
#include "trama/core/limits.h"
#include "trama/fit/fit_request.h"
#include "trama/fit/pyramid/pyramid_fit.h"
#include "trama/fit/relief/fit_relief.h"
#include "trama/fit/spmm/spmm_fit.h"

namespace trama {
namespace {

/// Below these, a material would not be worth having.
constexpr int min_planned_side = 64;
constexpr int min_planned_components = 16;

/// A material is opened far more often than it is fitted, and beside a scene. So where the size is
/// ours to choose, it opens in this share of the limit, or of the default if that is larger.
constexpr double opening_share = 0.375;

/// The reader of one photograph is planned for up to this share of the limit.
constexpr double max_decoding_share = 0.75;

MemoryNeeds needs_of(const CaptureInfo& capture, const FitOptions& options) {
  switch (options.model) {
    case MaterialModel::spmm:
      return spmm_needs(capture, options);
    case MaterialModel::pyramid:
      return pyramid_needs(capture, options);
    case MaterialModel::relief:
      return relief_needs(capture, options);
  }
  unreachable();
}

/// The largest number from `low` to `high` that passes a test, or `low` if none does.
template <typename Test>
int largest_passing(int low, int high, const Test& passes) {
  while (low < high) {
    const int middle = (low + high + 1) / 2;
    if (passes(middle)) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }
  return low;
}

class Planner {
 public:
  Planner(const CaptureInfo& capture, const FitOptions& options)
      : capture_(capture),
        options_(options),
        full_side_(std::max(capture.width, capture.height)),
        decoding_(std::min(capture.decoding_bytes,
                           static_cast<std::uint64_t>(max_decoding_share * options.memory_bytes))) {
  }

  FitPlan plan(const Progress& progress) const {
    check_limit(progress);
    FitPlan plan{.components = options_.components};
    if (!holds(0, plan.components, &MemoryNeeds::peak)) {
      plan = recorded_max_side(capture_.reading) > 0 ? keep_texels() : keep_components();
      plan.is_limited = true;
      progress.warn(explain(plan));
    }
    const MemoryNeeds chosen = needs(plan.max_side, plan.components);
    plan.is_limited |= program_bytes + chosen.ample > options_.memory_bytes;
    const auto affords = [&](int threads) {
      return program_bytes + bytes_beside_samples(chosen, decoding_, threads) <=
             options_.memory_bytes;
    };
    constexpr int max_threads = 4096;
    plan.threads = largest_passing(1, max_threads, affords);
    return plan;
  }

 private:
  MemoryNeeds needs(int side, int components) const {
    FitOptions options = options_;
    options.components = components;
    return needs_of(reduced_info(capture_, side), options);
  }

  /// The lowest limit that a fit on one thread keeps to.
  std::uint64_t limit_for(int side, int components, std::uint64_t MemoryNeeds::* peak) const {
    const MemoryNeeds at_side = needs(side, components);
    return program_bytes + std::max(at_side.*peak, bytes_beside_samples(at_side, decoding_, 1));
  }

  bool holds(int side, int components, std::uint64_t MemoryNeeds::* peak) const {
    return reduced_info(capture_, side).texel_count() <= limits::texels &&
           limit_for(side, components, peak) <= options_.memory_bytes;
  }

  /// Refuses a limit that the user set, if no size can meet it. The default only warns, so that
  /// every capture within trama's limits can be fitted.
  void check_limit(const Progress& progress) const {
    const MemoryNeeds smallest = needs(min_planned_side, options_.components);
    const std::uint64_t needed = std::max(
        program_bytes +
            std::max(smallest.ample, bytes_beside_samples(smallest, capture_.decoding_bytes, 1)),
        static_cast<std::uint64_t>(std::ceil(capture_.decoding_bytes / max_decoding_share)));
    if (needed <= options_.memory_bytes) return;
    if (options_.memory_bytes != FitOptions().memory_bytes) {
      throw RequestError(
          capture_.path,
          fmt::format("cannot be fitted in {} of memory", format_bytes(options_.memory_bytes)),
          fmt::format("Use --memory {} or more", size_to_type(needed)));
    }
    progress.warn(fmt::format("{}: at any size, the fit may take {} of memory.", capture_.path,
                              format_bytes(needed)));
  }

  FitPlan keep_components() const {
    const double to_open =
        opening_share * std::max(options_.memory_bytes, FitOptions().memory_bytes);
    const auto passes = [&](int side) {
      return holds(side, options_.components, &MemoryNeeds::ample) &&
             needs(side, options_.components).to_open <= to_open;
    };
    return {largest_passing(min_planned_side, full_side_, passes), options_.components};
  }

  FitPlan keep_texels() const {
    const int wanted = needs(0, options_.components).components;
    // Components that the user asked for are not ours to lower.
    const int min_components =
        options_.components >= 0 ? wanted : std::min(min_planned_components, wanted);
    const int side = largest_passing(min_planned_side, full_side_, [&](int trial) {
      return holds(trial, min_components, &MemoryNeeds::ample);
    });
    const int components = largest_passing(
        min_components, wanted, [&](int count) { return holds(side, count, &MemoryNeeds::ample); });
    return {side < full_side_ ? side : 0, components < wanted ? components : options_.components};
  }

  std::string explain(const FitPlan& plan) const {
    const CaptureInfo result = reduced_info(capture_, plan.max_side);
    std::string change;
    if (result.texel_count() < capture_.texel_count()) {
      change = fmt::format("is reduced by {:.3g} from {} x {} to {} x {} texels",
                           1.0 * full_side_ / plan.max_side, capture_.width, capture_.height,
                           result.width, result.height);
    }
    if (plan.components != options_.components) {
      change += fmt::format("{}gets {} components instead of {}", change.empty() ? "" : " and ",
                            plan.components, needs(0, options_.components).components);
    }
    const bool is_chosen = recorded_max_side(capture_.reading) > 0;
    std::string text = fmt::format(
        "{} {}, to be fitted in {} of memory{}. For more, use {}--crop for a part", capture_.path,
        change.empty() ? "is fitted as it is" : change, format_bytes(options_.memory_bytes),
        is_chosen ? "" : " and to stay light to render",
        is_chosen ? "" : "--max-side N for a size of your own, ");
    if (capture_.texel_count() > limits::texels) return text + ", or a higher --memory.";
    return text + fmt::format(", or --memory {} for all of it.",
                              size_to_type(limit_for(0, options_.components, &MemoryNeeds::ample)));
  }

  const CaptureInfo& capture_;
  const FitOptions& options_;
  int full_side_;
  std::uint64_t decoding_;
};

}  // namespace

FitPlan plan_fit(const CaptureInfo& capture, const FitOptions& options, const Progress& progress) {
  return Planner(capture, options).plan(progress);
}

}  // namespace trama
