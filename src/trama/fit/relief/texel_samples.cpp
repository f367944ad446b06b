// Gathers what the photographs show of a batch of texels. A texel's height says at which pixel each
// view sees it, and searches of the height field say which lights and views reach it.

#include "trama/fit/relief/photos.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/fit/relief/texel_samples.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/relief/relief_shading-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

/// A batch of consecutive texels. The last of the image is repeated past its end.
struct TexelRun {
  Batch<std::int32_t> texels;
  FloatBatch xs;
  FloatBatch ys;

  TexelRun(const relief::Photos& photos, std::size_t first) {
    for (std::size_t i = 0; i < batch_size; ++i) {
      texels[i] = static_cast<std::int32_t>(std::min(first + i, photos.texel_count() - 1));
      const int row = texels[i] / photos.width;
      xs[i] = texels[i] % photos.width + 0.5F;
      ys[i] = row + 0.5F;
    }
  }
};

void fill_visibility(const relief::Photos& photos, const HeightTable& heights,
                     std::span<const Vec3> directions, float penumbra, std::size_t first,
                     std::span<FloatBatch> shares) {
  const TexelRun run(photos, first);
  const HeightField field(heights, ints(0));
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Place middle{load(&run.xs[i]), load(&run.ys[i])};
    const Float own = field.own_height(load(&run.texels[i]));
    for (std::size_t d = 0; d < directions.size(); ++d) {
      const Float3 direction = broadcast(directions[d]);
      store(field.lit_share(middle, own, direction, penumbra, first_lanes(lane_count)) *
                dusk(direction),
            &shares[d][i]);
    }
  }
}

void fill_colors(const relief::Photos& photos, const HeightTable& heights,
                 relief::TexelSamples& samples) {
  const TexelRun run(photos, samples.first);
  const HeightField field(heights, ints(0));
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Place middle{load(&run.xs[i]), load(&run.ys[i])};
    const Float own = field.own_height(load(&run.texels[i]));
    const Float z = mul_add(own, heights.range[0] / 255, heights.lowest[0]);
    for (std::size_t p = 0; p < samples.colors.size();) {
      const int view = photos.all[p].shot.view;
      const Vec2 shift = relief::parallax(photos.views[view]);
      const Place at{mul_add(z, shift.x, middle.x), mul_add(z, shift.y, middle.y)};
      const Mask outside =
          (min(at.x, at.y) < 0.0F) | (at.x > 1.0F * photos.width) | (at.y > 1.0F * photos.height);
      float* const seen = &samples.seen[view][i];
      if (!heights.periodic) store(select(outside, 0.0F, load(seen)), seen);
      // The nearest pixel is enough: each view rounds differently, so together they act as a
      // filter.
      const Int pixel = hn::Add(
          hn::Mul(wrap_to_texel(at.y * (1.0F / photos.height), photos.height), ints(photos.width)),
          wrap_to_texel(at.x * (1.0F / photos.width), photos.width));
      for (; p < samples.colors.size() && photos.all[p].shot.view == view; ++p) {
        const relief::Photo& photo = photos.all[p];
        store(unpack_color<10>(gather_words(photo.pixels.data(), pixel), photo.peak),
              samples.colors[p], i);
      }
    }
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(fill_visibility);
HWY_EXPORT(fill_colors);

std::vector<FloatBatch> relief::visibility(const Photos& photos, const HeightTable& heights,
                                           std::span<const Vec3> directions, float penumbra,
                                           std::size_t first) {
  std::vector<FloatBatch> shares(directions.size());
  HWY_DYNAMIC_DISPATCH(fill_visibility)(photos, heights, directions, penumbra, first, shares);
  return shares;
}

relief::TexelSamples relief::sample_texels(const Photos& photos, std::size_t photo_count,
                                           const HeightTable& heights, float penumbra,
                                           std::size_t first) {
  TexelSamples samples{first, std::min(batch_size, photos.texel_count() - first),
                       std::vector<RgbBatch>(photo_count),
                       visibility(photos, heights, photos.lights, penumbra, first),
                       visibility(photos, heights, photos.views, view_penumbra, first)};
  HWY_DYNAMIC_DISPATCH(fill_colors)(photos, heights, samples);
  return samples;
}

}  // namespace trama
#endif
