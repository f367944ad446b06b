// Makes a capture of a matte orange sample, fits it, and renders it on a draped cloth.
#include <cmath>
#include <cstdio>

#include "trama/api/fit.h"
#include "trama/api/render.h"

int main() try {
  using namespace trama::api;
  constexpr int side = 4;
  std::vector<float> images;
  std::vector<Angles> lights;
  for (int i = 0; i < 40; ++i) {
    lights.push_back({2.0F * i, 137.5F * i});
    const float cosine = std::cos(lights.back().theta / 57.29578F);
    for (int texel = 0; texel < side * side; ++texel) {
      images.insert(images.end(), {0.8F * cosine, 0.3F * cosine, 0.1F * cosine});
    }
  }
  const Capture capture =
      Capture::from_images(images, side, side, lights, std::vector<Angles>(lights.size()));
  const Material material = fit(capture);
  material.save("material.trama");
  save_picture(
      "swatch.png",
      render("cloth", {.materials = {{material}}, .width = 96, .height = 72, .samples = 4}));
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
