#include "trama/capture/formats/raw_images.h"

namespace trama::formats {
namespace {

class RawSource final : public CaptureSource {
 public:
  RawSource(Description description, RawImages images) : images_(std::move(images)) {
    description_ = std::move(description);
    description_.is_8_bit = images_.places[0].scalar == Scalar::u8;
    // A block of a few texels would cost a read, and on a cold disk a seek, for every image.
    description_.access = Capture::Access::by_shot;
  }

  void read(Indices records, Indices texels, std::span<float> rgb) const override {
    const auto [low, high] = std::ranges::minmax(texels);
    const std::size_t channels = images_.channels;
    std::vector<float> values((high - low + 1) * channels);
    Bytes bytes;
    float* to = rgb.data();
    for (const std::uint32_t record : records) {
      const auto [offset, scalar] = images_.places[record];
      bytes.resize(values.size() * size_of(scalar));
      images_.read(offset + low * channels * size_of(scalar), bytes);
      convert_scalars(bytes.data(), scalar, values);
      for (std::size_t c = 0; c < 3; ++c) {
        const float* from = &values[channels < 3 ? 0 : c];
        for (const std::uint32_t texel : texels) *to++ = from[(texel - low) * channels];
      }
    }
  }

  bool read_bytes(std::size_t record, std::span<std::uint8_t> planes) const override {
    if (!description_.is_8_bit || images_.channels != 3) return false;
    Bytes bytes(planes.size());
    images_.read(images_.places[record].offset, bytes);
    split_planes(bytes, planes);
    return true;
  }

 private:
  RawImages images_;
};

}  // namespace

std::unique_ptr<CaptureSource> open_raw_images(CaptureSource::Description description,
                                               RawImages images) {
  return std::make_unique<RawSource>(std::move(description), std::move(images));
}

}  // namespace trama::formats
