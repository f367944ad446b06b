// Keeps the running mean of each pixel's samples, and develops it into an image or into sRGB bytes.
#include "trama/render/cpu/film.h"

#include <cstring>

#include "trama/core/error.h"
#include "trama/core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/render/cpu/film.cpp"
#include <hwy/foreach_target.h>

#include "trama/render/tone_map-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

HWY_INLINE void add_channel(const FloatBatch& sample, int index, FloatBatch& mean) {
  // Far above any light, and far enough below the largest float to survive any exposure.
  constexpr float brightest = 1e20F;
  const float weight = 1.0F / (index + 1);
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    // Written so that a NaN counts as 0, and cannot spoil the pixel for good.
    const Float raw = load(&sample[i]);
    const Float value = select(raw > 0.0F, min(raw, brightest), 0.0F);
    store(index == 0 ? value : mix(load(&mean[i]), value, weight), &mean[i]);
  }
}

HWY_INLINE Int to_byte(Float value) { return nearest_int(min(value, 1.0F) * 255.0F); }

}  // namespace

void add_sample(const RgbaBatch& sample, int index, RgbaBatch& mean) {
  add_channel(sample.rgb.x, index, mean.rgb.x);
  add_channel(sample.rgb.y, index, mean.rgb.y);
  add_channel(sample.rgb.z, index, mean.rgb.z);
  add_channel(sample.alpha, index, mean.alpha);
}

void display_block(const RgbaBatch& block, float gain, SceneSettings::ToneMap map,
                   cpu::IntBatch& pixels) {
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Float alpha = load(&block.alpha[i]);
    Float3 light = load(block.rgb, i);
    if (any(alpha < 1.0F)) light = light * reciprocal(max(alpha, 1e-6F));
    const Float3 color = develop(light, gain, map);
    const Int red_green =
        hn::Or(to_byte(srgb_encode(color.x)), hn::ShiftLeft<8>(to_byte(srgb_encode(color.y))));
    const Int blue_alpha =
        hn::Or(hn::ShiftLeft<16>(to_byte(srgb_encode(color.z))), hn::ShiftLeft<24>(to_byte(alpha)));
    store(hn::Or(red_green, blue_alpha), &pixels[i]);
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(add_sample);
HWY_EXPORT(display_block);

namespace cpu {
namespace {

int blocks_for(int pixels) { return (pixels + block_side - 1) / block_side; }

}  // namespace

Film::Film(int width, int height)
    : width_(width), height_(height), blocks_across_(blocks_for(width)) {
  require_image_size("the picture", width, height);
  blocks_.resize(static_cast<std::size_t>(blocks_across_) * blocks_for(height));
}

void Film::add(int x, int y, const RgbaBatch& sample, int index, SimdTarget simd) {
  TRAMA_DISPATCH(add_sample, simd)(sample, index, blocks_[block_at(x, y)]);
}

Image Film::image(bool with_alpha) const {
  Image image(width_, height_, with_alpha ? 4 : 3);
  parallel_for(blocks_for(height_), [&](std::size_t row) {
    const int top = row * block_side;
    for (int left = 0; left < width_; left += block_side) {
      const RgbaBatch& block = blocks_[block_at(left, top)];
      for (std::size_t i = 0; i < batch_size; ++i) {
        const int x = left + lane_x(i);
        const int y = top + lane_y(i);
        if (x >= width_ || y >= height_) continue;
        const float alpha = with_alpha ? block.alpha[i] : 1;
        image.set_rgb(x, y, block.rgb.get(i) * (1 / std::max(alpha, 1e-6F)));
        if (with_alpha) image.at(x, y, 3) = alpha;
      }
    }
  });
  return image;
}

void Film::display(const Tone& tone, std::span<std::uint8_t> rgba, SimdTarget simd) const {
  if (rgba.size() != std::size_t{4} * width_ * height_) {
    throw RequestError("", "the display's buffer is not of the picture's size",
                       "Give four bytes for each pixel");
  }
  const float gain = std::exp2(tone.exposure);
  parallel_for(blocks_for(height_), [&](std::size_t row) {
    const int top = row * block_side;
    IntBatch pixels;
    for (int left = 0; left < width_; left += block_side) {
      cpu::prefetch(blocks_[std::min(block_at(left, top) + 4, blocks_.size() - 1)]);
      TRAMA_DISPATCH(display_block, simd)(blocks_[block_at(left, top)], gain, tone.map, pixels);
      for (std::size_t i = 0; i < batch_size; i += 4) {
        const int x = left + lane_x(i);
        const int y = top + lane_y(i);
        if (x >= width_ || y >= height_) continue;
        std::uint8_t* to = &rgba[4 * (static_cast<std::size_t>(y) * width_ + x)];
        if (x + 4 <= width_) {
          std::memcpy(to, &pixels[i], 16);  // a fixed size, so that it is one move
        } else {
          std::memcpy(to, &pixels[i], 4 * (width_ - x));
        }
      }
    }
  });
}

}  // namespace cpu
}  // namespace trama
#endif
