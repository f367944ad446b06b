#pragma once

#include <random>

#include "support/image_measures.h"
#include "support/paths.h"
#include "support/warnings.h"
#include "trama/capture/function_capture.h"
#include "trama/capture/open_capture.h"
#include "trama/core/file.h"

// What the tests of reading and writing captures share.
namespace trama::test {

/// Every value, as [shot][channel][texel].
inline std::vector<float> all_values(const Capture& capture) {
  const CaptureInfo& info = capture.info();
  std::vector<float> values(3 * info.shots.size() * info.texel_count());
  capture.read({0, info.shots.size(), 0, info.texel_count()}, values);
  return values;
}

/// A colour that tells its texel, its channel and its directions apart.
inline Rgb telltale(int x, int y, Vec3 light, Vec3 view) {
  return {0.45F + 0.4F * std::sin(x + 3 * light.x + view.y),
          0.45F + 0.4F * std::cos(2.0F * y + light.y),
          0.45F + 0.4F * std::sin(0.7F * x * y + 2 * view.x + light.z)};
}

/// Of a random size, with random directions in the order in which captures are opened.
inline FunctionCapture random_capture(std::mt19937& random, int lights, int views) {
  const auto directions = [&](int count) {
    std::vector<Direction> all(count);
    for (int i = 0; i < count; ++i)
      all[i] = {1 + 9.0F * i + random() % 32 / 8.0F, random() % 2880 / 8.0F};
    return all;
  };
  const int width = 1 + random() % 40;
  CaptureInfo info =
      full_grid_info("random", width, 1 + random() % 12, directions(lights), directions(views));
  info.width_mm = random() % 3 * 11.25F;
  return {std::move(info), telltale};
}

/// Writes an image of one colour, in sRGB codes, and returns its path.
inline std::string write_flat_image(const ScratchFolder& folder, const std::string& name, int code,
                                    int side = 4) {
  const Image image(side, side, 3, code / 255.0F);
  const Bytes file = encode_image(image, file_extension(name), {linear_encoding});
  return folder.write(name, text_of(file));
}

inline std::string finding(const Capture& capture, const std::string& topic) {
  const auto found = std::ranges::find(capture.info().findings, topic, &Finding::topic);
  return found == capture.info().findings.end() ? "no such finding" : found->text;
}

}  // namespace trama::test
