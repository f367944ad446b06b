#include "trama/capture/function_capture.h"

namespace trama {

CaptureInfo full_grid_info(std::string name, int width, int height, std::vector<Direction> lights,
                           std::vector<Direction> views) {
  CaptureInfo info{.path = std::move(name), .width = width, .height = height};
  for (int view = 0; view < std::ssize(views); ++view) {
    for (int light = 0; light < std::ssize(lights); ++light) info.shots.push_back({light, view});
  }
  info.lights = std::move(lights);
  info.views = std::move(views);
  return info;
}

FunctionCapture::FunctionCapture(CaptureInfo info, Function function)
    : info_(std::move(info)), function_(std::move(function)) {}

void FunctionCapture::read(const SampleBlock& block, std::span<float> rgb) const {
  for (std::size_t s = 0; s < block.shot_count; ++s) {
    const Shot shot = info_.shots[block.first_shot + s];
    const Vec3 light = unit_vector(info_.lights[shot.light]);
    const Vec3 view = unit_vector(info_.views[shot.view]);
    for (std::size_t t = 0; t < block.texel_count; ++t) {
      const auto texel = static_cast<int>(block.first_texel + t);
      const Rgb color = function_(texel % info_.width, texel / info_.width, light, view);
      for (int c = 0; c < 3; ++c) rgb[(3 * s + c) * block.texel_count + t] = color[c];
    }
  }
}

}  // namespace trama
