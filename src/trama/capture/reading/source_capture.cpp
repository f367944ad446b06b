// The Capture over any source: its records as shots, turned, cropped and in linear Rec. 709.
#include <fmt/core.h>

#include <numeric>

#include "trama/capture/reading/conventions.h"
#include "trama/capture/reading/sample_kernels.h"
#include "trama/capture/reading/shot_table.h"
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

class SourceCapture final : public Capture {
 public:
  SourceCapture(const std::string& path, std::unique_ptr<const CaptureSource> source,
                const CaptureOptions& options, const Progress& progress)
      : source_(std::move(source)),
        stored_(source_->description()),
        conventions_(overridden(stored_.conventions, options)),
        orientation_(options.orientation),
        width_(orientation_.transpose ? stored_.height : stored_.width),
        height_(orientation_.transpose ? stored_.width : stored_.height),
        crop_(checked_crop(path, options, width_, height_)) {
    if ((static_cast<int>(options.axes.phi_0) + static_cast<int>(options.axes.phi_90)) % 2 == 0) {
      throw RequestError(path, "phi 0 and phi 90 must be at a right angle", "Try right,down");
    }
    info_ = {.path = path, .format = stored_.format, .width = crop_.width, .height = crop_.height};
    const int measured_width = options.width_mm > 0 ? width_ : stored_.width;
    info_.width_mm =
        conventions_.width_mm.value * (static_cast<float>(crop_.width) / measured_width);
    info_.findings = stored_.findings;
    records_ = arrange_shots(*source_, options, progress, info_);
    describe_conventions(conventions_, options, info_);
    for (const Direction light : info_.lights) {
      const float cosine = conventions_.cosine_included.value ? 1 : unit_vector(light).z;
      factors_.push_back(conventions_.scale.value * std::max(cosine, 0.0F));
    }
  }

  const CaptureInfo& info() const override { return info_; }
  Access access() const override { return stored_.access; }

  void read(const SampleBlock& block, std::span<float> rgb) const override {
    std::vector<std::uint32_t> texels(block.texel_count);
    std::iota(texels.begin(), texels.end(), block.first_texel);
    read_at(block.first_shot, block.shot_count, std::move(texels), rgb);
  }

  void read_texels(Indices texels, std::span<float> rgb) const override {
    read_at(0, records_.size(), {texels.begin(), texels.end()}, rgb);
  }

  bool is_srgb8() const override {
    return stored_.is_8_bit && conventions_.encoding.value.curve == Encoding::Curve::srgb &&
           conventions_.channels.value != Channels::xyz && conventions_.scale.value == 1 &&
           conventions_.cosine_included.value;
  }

  void read_srgb8(std::size_t shot, std::span<std::uint8_t> codes) const override {
    const std::size_t texels = info_.texel_count();
    if (!is_srgb8() || moves_texels() ||
        !source_->read_bytes(records_[shot], codes.first(3 * texels))) {
      Capture::read_srgb8(shot, codes);
    } else if (conventions_.channels.value == Channels::bgr) {
      std::swap_ranges(codes.begin(), codes.begin() + texels, codes.begin() + 2 * texels);
    }
  }

 private:
  bool moves_texels() const {
    return orientation_ != Orientation{} || crop_.width != width_ || crop_.height != height_;
  }

  std::uint32_t stored_texel(std::uint32_t texel) const {
    std::uint32_t x = crop_.x + texel % crop_.width;
    std::uint32_t y = crop_.y + texel / crop_.width;
    if (orientation_.flip_x) x = width_ - 1 - x;
    if (orientation_.flip_y) y = height_ - 1 - y;
    return orientation_.transpose ? x * stored_.width + y : y * stored_.width + x;
  }

  void read_at(std::size_t first_shot, std::size_t shot_count, std::vector<std::uint32_t> texels,
               std::span<float> rgb) const {
    const std::size_t count = texels.size();
    if (shot_count == 0 || count == 0) return;
    if (moves_texels()) {
      for (std::uint32_t& texel : texels) texel = stored_texel(texel);
    }
    // In pieces, so that the values are still in the cache when they are adjusted.
    const std::size_t piece = std::max<std::size_t>(256, 131'072 / count);
    for (std::size_t done = 0; done < shot_count; done += piece) {
      const std::size_t shots = std::min(piece, shot_count - done);
      const std::span<float> values = rgb.subspan(3 * count * done, 3 * count * shots);
      source_->read(Indices(records_).subspan(first_shot + done, shots), texels, values);
      for (std::size_t s = 0; s < shots; ++s) {
        adjust(info_.shots[first_shot + done + s], values.subspan(3 * count * s, 3 * count));
      }
    }
  }

  void adjust(Shot shot, std::span<float> values) const {
    const std::size_t count = values.size() / 3;
    const Planes planes{values.data(), &values[count], &values[2 * count]};
    const Channels channels = conventions_.channels.value;
    const bool has_curve =
        !stored_.reads_linear && conventions_.encoding.value.curve != Encoding::Curve::linear;
    if (has_curve || channels == Channels::xyz) scale_and_clamp(values, 1);
    if (has_curve) linearize(values, conventions_.encoding.value);
    if (channels == Channels::bgr) std::swap_ranges(planes[0], planes[1], planes[2]);
    if (channels == Channels::xyz) transform_colors(planes, count, xyz_primaries_);
    scale_and_clamp(values, factors_[shot.light]);
  }

  std::unique_ptr<const CaptureSource> source_;
  const CaptureSource::Description& stored_;
  Conventions conventions_;
  Orientation orientation_;
  /// Of the turned images, before the crop.
  int width_;
  int height_;
  Crop crop_;
  CaptureInfo info_;
  std::vector<std::uint32_t> records_;
  /// For each light: the scale, and the cosine where the stored values lack it.
  std::vector<float> factors_;
  std::array<Rgb, 3> xyz_primaries_{rgb_from_xyz({1, 0, 0}), rgb_from_xyz({0, 1, 0}),
                                    rgb_from_xyz({0, 0, 1})};
};

}  // namespace

std::shared_ptr<const Capture> make_capture(const std::string& path,
                                            std::unique_ptr<const CaptureSource> source,
                                            const CaptureOptions& options,
                                            const Progress& progress) {
  return std::make_shared<SourceCapture>(path, std::move(source), options, progress);
}

}  // namespace trama
