#include "trama/capture/rig/preview.h"

#include <numeric>

#include "trama/capture/rig/statistics.h"
#include "trama/core/parallel.h"

namespace trama {
namespace {

constexpr int overview_side = 160;
constexpr int window_side = 96;
/// The middles of the windows, in widths and heights from the middle of the image.
constexpr std::array<Vec2, 5> window_places{
    {{0, 0}, {-0.27F, -0.27F}, {0.27F, -0.27F}, {-0.27F, 0.27F}, {0.27F, 0.27F}}};

/// JPEG scatters clipped values over the top few codes. Floats above 1 are not clipped.
bool is_clipped(float value) { return value > 0.96F && value < 1.001F; }

/// Gathers a patch from the rows of a photograph as they pass.
struct PatchCutter {
  PatchCutter(Vec2 middle, int first_column, int first_row, int columns, int rows,
              int texels_per_pixel)
      : left(first_column),
        top(first_row),
        step(texels_per_pixel),
        patch{Image(columns, rows, 1),
              Vec2{left + (step - 1) / 2.0F, top + (step - 1) / 2.0F} - middle,
              static_cast<float>(step)},
        sums(static_cast<std::size_t>(columns) * step) {}

  void take(int y, std::span<const float> luminances) {
    if (y < top || y >= top + patch.image.height() * step) return;
    add_scaled(sums, luminances.subspan(left, sums.size()), 1 / square(patch.step));
    if ((y - top + 1) % step != 0) return;
    auto from = sums.begin();
    for (int x = 0; x < patch.image.width(); ++x, from += step)
      patch.image.at(x, (y - top) / step) = std::accumulate(from, from + step, 0.0F);
    std::ranges::fill(sums, 0.0F);
  }

  int left;
  int top;
  int step;
  Patch patch;
  /// Down the columns, for the row of pixels that is being gathered.
  std::vector<float> sums;
};

/// The mean over `radius` pixels to each side along rows, written transposed.
Image box_rows_transposed(const Image& image, int radius) {
  Image result(image.height(), image.width(), 1);
  const int last = image.width() - 1;
  for (int y = 0; y < image.height(); ++y) {
    const float* row = &image.at(0, y);
    double sum = 0;
    for (int x = -radius; x < radius; ++x) sum += row[std::clamp(x, 0, last)];
    for (int x = 0; x <= last; ++x) {
      sum += row[std::min(x + radius, last)];
      result.at(y, x) = static_cast<float>(sum) / (2 * radius + 1);
      sum -= row[std::max(x - radius, 0)];
    }
  }
  return result;
}

Image box_blur(const Image& image, int radius) {
  return box_rows_transposed(box_rows_transposed(image, radius), radius);
}

}  // namespace

Preview take_preview(const Capture& capture, std::size_t shot, Motion motion) {
  const CaptureInfo& info = capture.info();
  const Vec2 middle{(info.width - 1) / 2.0F, (info.height - 1) / 2.0F};
  const int shortest = std::min(info.width, info.height);
  const int step = std::min((std::max(info.width, info.height) - 1) / overview_side + 1, shortest);
  std::vector<PatchCutter> cutters{{middle, info.width % step / 2, info.height % step / 2,
                                    info.width / step, info.height / step, step}};
  const int side = std::min(window_side, shortest);
  for (const Vec2 place : std::span(window_places).first(step > 1 ? window_places.size() : 0)) {
    const Vec2 at = motion.moved({place.x * info.width, place.y * info.height}) + middle;
    cutters.emplace_back(
        middle, std::clamp(static_cast<int>(at.x) - side / 2, 0, info.width - side),
        std::clamp(static_cast<int>(at.y) - side / 2, 0, info.height - side), side, side, 1);
  }

  std::vector<float> luminances(info.width);
  int y = 0;
  float clipped = 0;
  float tested = 0;
  capture.read_strips(shot, [&](std::span<const float> strip) {
    const std::size_t plane = strip.size() / 3;
    for (std::size_t at = 0; at < plane; at += info.width, ++y) {
      std::ranges::fill(luminances, 0.0F);
      for (int c = 0; c < 3; ++c)
        add_scaled(luminances, strip.subspan(c * plane + at, info.width), luminance_weights[c]);
      for (PatchCutter& cutter : cutters) cutter.take(y, luminances);
      for (std::size_t i = at; y % step == 0 && i < at + info.width; i += step, ++tested)
        clipped += is_clipped(std::max({strip[i], strip[plane + i], strip[2 * plane + i]})) ? 1 : 0;
    }
  });
  Preview preview{.shot = shot,
                  .light = unit_vector(info.lights[info.shots[shot].light]),
                  .view = unit_vector(info.views[info.shots[shot].view]),
                  .overview = std::move(cutters[0].patch),
                  .clipped_share = clipped / tested,
                  .motion = motion};
  for (PatchCutter& cutter : std::span(cutters).subspan(1))
    preview.windows.push_back(std::move(cutter.patch));
  return preview;
}

void for_each_photograph(const Capture& capture, std::size_t count,
                         const std::function<void(std::size_t)>& body, const Progress& progress) {
  constexpr std::size_t max_bytes = 400'000'000;
  const std::size_t threads = max_bytes / (capture.info().decoding_bytes + 1);
  with_threads(static_cast<int>(std::clamp<std::size_t>(threads, 1, thread_count())),
               [&] { parallel_for(count, body, progress); });
}

Patch halved(Patch patch, int side) {
  while (std::max(patch.image.width(), patch.image.height()) > side &&
         std::min(patch.image.width(), patch.image.height()) > 1) {
    const Image& full = patch.image;
    Image half(full.width() / 2, full.height() / 2, 1);
    for (int y = 0; y < 2 * half.height(); ++y) {
      for (int x = 0; x < 2 * half.width(); ++x) half.at(x / 2, y / 2) += full.at(x, y) / 4;
    }
    patch = {std::move(half), patch.origin + Vec2{patch.step, patch.step} / 2, 2 * patch.step};
  }
  return patch;
}

Patch contrast_of(const Patch& patch) {
  // The small blur removes the noise and the aliasing that interpolation would treat unevenly.
  Patch contrast{box_blur(patch.image, 1), patch.origin, patch.step};
  const Image around = box_blur(contrast.image, 4);
  // Keeps the noise of a black background from counting as detail.
  const float floor = 0.05F * mean_of(around.values()) + 1e-9F;
  for (std::size_t i = 0; i < around.pixel_count(); ++i) {
    float& value = contrast.image.values()[i];
    value = std::min((value - around.values()[i]) / (around.values()[i] + floor), 1.0F);
  }
  return contrast;
}

std::vector<std::size_t> nearest_lights(const Previews& previews, std::size_t index,
                                        std::size_t count) {
  std::vector<std::size_t> others(previews.size());
  std::iota(others.begin(), others.end(), 0);
  std::erase(others, index);
  std::ranges::stable_sort(
      others, {}, [&](std::size_t i) { return -dot(previews[i].light, previews[index].light); });
  others.resize(std::min(count, others.size()));
  return others;
}

float angle_from_mirror_deg(const Preview& preview) {
  return direction_of(preview.light + preview.view).theta_deg;
}

}  // namespace trama
