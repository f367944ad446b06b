#pragma once

#include <fmt/core.h>

#include <cmath>

#include "support/paths.h"
#include "trama/capture/directions/direction.h"
#include "trama/image/image_file.h"

namespace trama::test {

/// Writes PNGs of a matte, ribbed sample under twelve lights, and returns the path of their list.
inline std::string write_camera_set(const ScratchFolder& folder, int width, int height) {
  std::string list = "12\n";
  for (int i = 0; i < 12; ++i) {
    const Vec3 light = unit_vector({i % 2 == 0 ? 25.0F : 55.0F, 30.0F * i});
    Image image(width, height);
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        const Vec3 normal = normalize({0.4F * std::sin(x / 5.0F), 0.3F * std::sin(y / 7.0F), 1});
        image.set_rgb(x, y, Rgb{0.5F, 0.3F, 0.1F + 0.3F * x / width} * dot(normal, light));
      }
    }
    const std::string name = fmt::format("{}.png", i);
    write_image(folder / name, image);
    list += fmt::format("{} {} {} {}\n", name, light.x, light.y, light.z);
  }
  return folder.write("lights.lp", list);
}

}  // namespace trama::test
