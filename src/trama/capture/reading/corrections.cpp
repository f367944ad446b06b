#include "trama/capture/reading/corrections.h"

#include <fmt/core.h>

#include "trama/capture/reading/sample_kernels.h"
#include "trama/core/error.h"

namespace trama {
namespace {

Crop checked_crop(const std::string& path, const CaptureOptions& options, int width, int height) {
  const Crop crop = options.crop.value_or(Crop{0, 0, width, height});
  if (std::min(crop.x, crop.y) < 0 || std::min(crop.width, crop.height) < 1 ||
      crop.width > width - crop.x || crop.height > height - crop.y) {
    throw RequestError(path,
                       fmt::format("a crop of {} x {} at {},{} does not fit in its {} x {} texels",
                                   crop.width, crop.height, crop.x, crop.y, width, height),
                       "Choose a smaller crop");
  }
  return crop;
}

template <typename T>
void swap_red_and_blue(std::span<T> planes) {
  const std::size_t count = planes.size() / 3;
  std::ranges::swap_ranges(planes.first(count), planes.last(count));
}

void convert_from_xyz(std::span<float> planes) {
  static const std::array<Rgb, 3> primaries{rgb_from_xyz({1, 0, 0}), rgb_from_xyz({0, 1, 0}),
                                            rgb_from_xyz({0, 0, 1})};
  const std::size_t count = planes.size() / 3;
  scale_and_clamp(planes, 1);  // a NaN in one channel must not spread to the others
  transform_colors({planes.data(), &planes[count], &planes[2 * count]}, count, primaries);
}

}  // namespace

TexelMap::TexelMap(const std::string& path, int stored_width, int stored_height,
                   const CaptureOptions& options)
    : orientation_(options.orientation),
      stored_width_(stored_width),
      turned_width_(orientation_.transpose ? stored_height : stored_width),
      turned_height_(orientation_.transpose ? stored_width : stored_height),
      crop_(checked_crop(path, options, turned_width_, turned_height_)) {}

bool TexelMap::is_identity() const {
  return orientation_ == Orientation{} && crop_.width == turned_width_ &&
         crop_.height == turned_height_;
}

void TexelMap::to_stored(std::span<std::uint32_t> texels) const {
  if (is_identity()) return;
  for (std::uint32_t& texel : texels) {
    std::uint32_t x = crop_.x + texel % crop_.width;
    std::uint32_t y = crop_.y + texel / crop_.width;
    if (orientation_.flip_x) x = turned_width_ - 1 - x;
    if (orientation_.flip_y) y = turned_height_ - 1 - y;
    texel = orientation_.transpose ? x * stored_width_ + y : y * stored_width_ + x;
  }
}

ValueCorrection::ValueCorrection(const Conventions& conventions, const CaptureInfo& info)
    : channels_(conventions.channels.value),
      keeps_values_(channels_ != Channels::xyz && conventions.scale.value == 1 &&
                    conventions.cosine_included.value) {
  for (const Shot shot : info.shots) {
    const float cosine =
        conventions.cosine_included.value ? 1 : unit_vector(info.lights[shot.light]).z;
    gains_.push_back(conventions.scale.value * std::max(cosine, 0.0F));
  }
}

void ValueCorrection::apply(std::size_t shot, std::span<float> planes) const {
  switch (channels_) {
    case Channels::rgb:
      break;
    case Channels::bgr:
      swap_red_and_blue(planes);
      break;
    case Channels::xyz:
      convert_from_xyz(planes);
      break;
  }
  scale_and_clamp(planes, gains_[shot]);
}

void ValueCorrection::apply_to_codes(std::span<std::uint8_t> planes) const {
  if (channels_ == Channels::bgr) swap_red_and_blue(planes);
}

}  // namespace trama
