#include "trama/capture/subset_capture.h"

#include <fmt/core.h>

#include <numeric>

#include "trama/core/error.h"
#include "trama/core/random.h"

namespace trama {
namespace {

/// Keeps the directions that the shots use, in their order, and renumbers the shots.
void drop_unused(std::vector<Direction>& directions, std::vector<Shot>& shots, int Shot::* index) {
  std::vector<int> places(directions.size());
  for (const Shot& shot : shots) places[shot.*index] = 1;
  int kept = 0;
  for (std::size_t i = 0; i < directions.size(); ++i) {
    if (places[i] == 0) continue;
    directions[kept] = directions[i];
    places[i] = kept++;
  }
  directions.resize(kept);
  for (Shot& shot : shots) shot.*index = places[shot.*index];
}

/// Marks `share` of `count` items, at random but always the same for one seed.
std::vector<bool> choose(std::size_t count, double share, std::uint64_t seed) {
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [seed](std::size_t i) { return Random(2 * i + seed).bits(); });
  std::vector<bool> chosen(count);
  for (long i = 0; i < std::lround(share * count); ++i) chosen[order[i]] = true;
  return chosen;
}

}  // namespace

SubsetCapture::SubsetCapture(const Capture& whole, std::vector<std::size_t> shots)
    : whole_(whole), shots_(std::move(shots)), info_(whole.info()) {
  info_.shots.clear();
  for (const std::size_t shot : shots_) info_.shots.push_back(whole.info().shots[shot]);
  drop_unused(info_.lights, info_.shots, &Shot::light);
  drop_unused(info_.views, info_.shots, &Shot::view);
}

void SubsetCapture::read(const SampleBlock& block, std::span<float> rgb) const {
  const std::size_t size = 3 * block.texel_count;
  for (std::size_t s = 0; s < block.shot_count; ++s) {
    whole_.read({shots_[block.first_shot + s], 1, block.first_texel, block.texel_count},
                rgb.subspan(s * size, size));
  }
}

void SubsetCapture::read_texels(std::span<const std::uint32_t> texels, std::span<float> rgb) const {
  const std::size_t size = 3 * texels.size();
  std::vector<float> all(whole_.info().shots.size() * size);
  whole_.read_texels(texels, all);
  for (std::size_t s = 0; s < shots_.size(); ++s) {
    std::copy_n(&all[shots_[s] * size], size, &rgb[s * size]);
  }
}

HoldOut hold_out(const Capture& capture, double fraction) {
  const CaptureInfo& info = capture.info();
  // A rig with few views keeps them all, since each is too far from the others to be predicted.
  // Otherwise lights and views lose the same share, so that their product loses `fraction`.
  constexpr std::size_t min_views_to_split = 10;
  const double view_share =
      info.views.size() >= min_views_to_split ? 1 - std::sqrt(1 - fraction) : 0;
  const std::vector<bool> views = choose(info.views.size(), view_share, 0);
  const double views_kept =
      static_cast<double>(std::count(views.begin(), views.end(), false)) / views.size();
  const double light_share = std::max(1 - (1 - fraction) / views_kept, 0.0);
  const std::vector<bool> lights = choose(info.lights.size(), light_share, 1);
  std::vector<std::size_t> kept;
  std::vector<std::size_t> left_out;
  for (std::size_t s = 0; s < info.shots.size(); ++s) {
    (lights[info.shots[s].light] || views[info.shots[s].view] ? left_out : kept).push_back(s);
  }
  if (kept.empty() || left_out.empty()) {
    throw RequestError(
        info.path,
        fmt::format("holding out {} of its {} lights leaves {}", fraction, lights.size(),
                    kept.empty() ? "none to fit" : "none out"),
        fmt::format("Choose a fraction of about {:.2g}", std::max(0.1, 1.0 / lights.size())));
  }
  return {{capture, std::move(kept)}, {capture, std::move(left_out)}};
}

}  // namespace trama
