#include "trama/capture/capture.h"

#include "trama/capture/reading/sample_kernels.h"

namespace trama {
namespace {

std::vector<float> read_planes(const Capture& capture, std::size_t shot) {
  const std::size_t texels = capture.info().texel_count();
  std::vector<float> planes(3 * texels);
  capture.read({shot, 1, 0, texels}, planes);
  return planes;
}

}  // namespace

void Capture::read_texels(std::span<const std::uint32_t> texels, std::span<float> rgb) const {
  const std::size_t shots = info().shots.size();
  std::vector<float> run;
  for (std::size_t first = 0, count = 0; first < texels.size(); first += count) {
    count = 1;
    while (first + count < texels.size() && texels[first + count] == texels[first] + count) ++count;
    run.resize(3 * shots * count);
    read({0, shots, texels[first], count}, run);
    for (std::size_t row = 0; row < 3 * shots; ++row) {
      std::copy_n(&run[row * count], count, &rgb[row * texels.size() + first]);
    }
  }
}

void Capture::read_strips(std::size_t shot, const StripVisitor& visit) const {
  visit(read_planes(*this, shot));
}

void Capture::read_srgb8(std::size_t shot, std::span<std::uint8_t> codes) const {
  std::vector<float> planes = read_planes(*this, shot);
  encode_srgb(planes);
  for (std::size_t i = 0; i < planes.size(); ++i) {
    codes[i] = static_cast<std::uint8_t>(std::lrint(saturate(planes[i]) * 255));
  }
}

Image read_shot(const Capture& capture, std::size_t shot) {
  Image image(capture.info().width, capture.info().height);
  join_planes(read_planes(capture, shot), image.values());
  return image;
}

}  // namespace trama
