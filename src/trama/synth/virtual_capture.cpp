// A Capture whose photographs are rendered on demand from a modelled sample. Shadows are traced
// once for each light and kept. Visibility is traced for each view, and the last few views are
// cached. docs/virtual-captures.md describes the model.

#include "trama/synth/virtual_capture.h"

#include <fmt/core.h>

#include <deque>
#include <mutex>
#include <numeric>

#include "trama/capture/directions/spread_directions.h"
#include "trama/capture/function_capture.h"
#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/core/parallel.h"
#include "trama/synth/camera_view.h"

namespace trama {
namespace {

struct Recipe {
  const char* name;
  synth::MicroSurface (*model)(int size, Rgb color);
  Rgb color;
  float width_mm;
};

constexpr std::optional<Recipe> describe(VirtualSample sample) {
  switch (sample) {
    case VirtualSample::knit:
      return Recipe{"knit", synth::model_knit, {0.035F, 0.27F, 0.33F}, 40};
    case VirtualSample::corduroy:
      return Recipe{"corduroy", synth::model_corduroy, {0.5F, 0.22F, 0.035F}, 36};
    case VirtualSample::leather:
      return Recipe{"leather", synth::model_leather, {0.24F, 0.068F, 0.016F}, 32};
  }
  return {};
}

constexpr auto recipes = tabulate_enum<VirtualSample, describe>();

/// Samples along a pixel's side. Small photographs get more, so that fibres still show in them.
int supersampling(int resolution) {
  // Large photographs get one, which bounds the memory of the height field.
  constexpr int max_supersampled = 1024;
  constexpr int min_surface_size = 128;
  return resolution > max_supersampled
             ? 1
             : std::max(2, (min_surface_size + resolution - 1) / resolution);
}

synth::MicroSurface model_surface(const VirtualCaptureOptions& options) {
  const Recipe& recipe = recipes.at(static_cast<std::size_t>(options.sample));
  synth::MicroSurface surface = recipe.model(options.resolution * supersampling(options.resolution),
                                             options.color.value_or(recipe.color));
  std::vector<float>& heights = surface.heights;
  const auto mean =
      static_cast<float>(std::reduce(heights.begin(), heights.end(), 0.0) / heights.size());
  for (float& height : heights) height -= mean;
  return surface;
}

class ModelledCapture final : public VirtualCapture {
 public:
  ModelledCapture(const VirtualCaptureOptions& options, const Progress& progress)
      : specimen_(model_surface(options), options.resolution), shadows_(options.lights.size()) {
    const Recipe& recipe = recipes.at(static_cast<std::size_t>(options.sample));
    info_ = full_grid_info(recipe.name, options.resolution, options.resolution, options.lights,
                           options.views);
    info_.format = "virtual capture";
    info_.width_mm = options.width_mm > 0 ? options.width_mm : recipe.width_mm;
    parallel_for(
        shadows_.size(),
        [&](std::size_t i) { shadows_[i] = specimen_.lit_shares(unit_vector(info_.lights[i])); },
        progress.part(0.5, 1));
  }

  const CaptureInfo& info() const override { return info_; }
  Access access() const override { return Access::by_shot; }

  void read(const SampleBlock& block, std::span<float> rgb) const override {
    for (std::size_t s = 0; s < block.shot_count; ++s) {
      const Shot shot = info_.shots[block.first_shot + s];
      photograph(trace(shot.view)->seen, unit_vector(info_.lights[shot.light]),
                 shadows_[shot.light], block.first_texel,
                 rgb.subspan(3 * s * block.texel_count, 3 * block.texel_count));
    }
  }

  GroundTruth ground_truth() const override {
    const synth::MicroSurface& surface = specimen_.surface();
    const int n = info_.width;
    const int side = surface.size / n;
    const float share = 1.0F / (side * side);
    GroundTruth truth{{n, n, 1}, {n, n, 3}, {n, n, 3}, {n, n, 1}, {n, n, 1}};
    for (int y = 0; y < n; ++y) {
      for (int x = 0; x < n; ++x) {
        Vec3 normal;
        Rgb diffuse;
        for (int k = 0; k < side * side; ++k) {
          const int column = x * side + k % side;
          const int row = y * side + k / side;
          const synth::Finish& finish = surface.finishes[surface.index(column, row)];
          normal += surface.normal(column, row);
          diffuse += finish.diffuse * share;
          truth.heights.at(x, y) += surface.heights[surface.index(column, row)] * share;
          truth.specular.at(x, y) += finish.specular * share;
          truth.roughness.at(x, y) +=
              std::sqrt(finish.roughness_along * finish.roughness_across) * share;
        }
        truth.normals.set_rgb(x, y, normalize(normal));
        truth.diffuse.set_rgb(x, y, diffuse);
      }
    }
    return truth;
  }

 private:
  struct TracedView {
    int view = 0;
    std::once_flag traced;
    synth::CameraView seen;
  };

  /// Shots are sorted by view, so keeping a view for each thread traces most views just once.
  std::shared_ptr<const TracedView> trace(int view) const {
    std::shared_ptr<TracedView> entry;
    {
      const std::scoped_lock lock(mutex_);
      const auto found =
          std::ranges::find(recent_, view, [](const auto& kept) { return kept->view; });
      if (found != recent_.end()) {
        entry = *found;
        recent_.erase(found);
      } else {
        entry = std::make_shared<TracedView>(view);
      }
      recent_.push_front(entry);
      if (std::ssize(recent_) > thread_count() + 1) recent_.pop_back();
    }
    std::call_once(entry->traced,
                   [&] { entry->seen = specimen_.look_from(unit_vector(info_.views[view])); });
    return entry;
  }

  CaptureInfo info_;
  synth::Specimen specimen_;
  std::vector<Bytes> shadows_;
  mutable std::mutex mutex_;
  mutable std::deque<std::shared_ptr<TracedView>> recent_;
};

void require_directions(const std::string& name, const std::vector<Direction>& directions) {
  const auto usable = [](Direction d) {
    return d.theta_deg >= 0 && d.theta_deg <= 85 && std::isfinite(d.phi_deg);
  };
  if (directions.empty() || directions.size() > 1000 || !std::ranges::all_of(directions, usable)) {
    throw RequestError(name, "a virtual capture cannot have these directions",
                       "Give from 1 to 1,000, each with a theta from 0 to 85 degrees");
  }
}

}  // namespace

std::vector<Direction> some_bonn_directions(int count) {
  const std::vector<Direction> all = bonn_directions();
  std::vector<int> places = spread_directions(unit_vectors(all), count);
  std::ranges::sort(places);
  std::vector<Direction> some(places.size());
  std::ranges::transform(places, some.begin(), [&](int place) { return all[place]; });
  return some;
}

std::vector<std::string> virtual_sample_names() {
  std::vector<std::string> names(recipes.size());
  std::ranges::transform(recipes, names.begin(), &Recipe::name);
  return names;
}

std::shared_ptr<const VirtualCapture> make_virtual_capture(const VirtualCaptureOptions& options,
                                                           const Progress& progress) {
  using Options = VirtualCaptureOptions;
  if (options.resolution < Options::min_resolution ||
      options.resolution > Options::max_resolution) {
    throw RequestError(
        "resolution", fmt::format("{} is out of range", options.resolution),
        fmt::format("Choose from {} to {}", Options::min_resolution, Options::max_resolution));
  }
  require_directions("lights", options.lights);
  require_directions("views", options.views);
  Options checked = options;
  // A Lab colour may lie outside the gamut.
  if (checked.color) checked.color = min(max(grey(0), *checked.color), grey(1));
  progress.report(0);
  return std::make_shared<ModelledCapture>(checked, progress);
}

}  // namespace trama
