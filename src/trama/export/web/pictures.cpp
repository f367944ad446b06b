#include "trama/export/web/pictures.h"

#include <fmt/core.h>

#include "trama/core/exhaustive.h"
#include "trama/core/random.h"
#include "trama/image/image_file.h"
#include "trama/material/edits/editing.h"
#include "trama/render/renderer.h"
#include "trama/render/sampling/sample_plan.h"

namespace trama::web {
namespace {

/// A crop of the image's middle, aligned with JPEG's blocks. Qualities are tried on it, for speed.
Image middle_of(const Image& image) {
  Image crop(std::min(image.width(), 512), std::min(image.height(), 512));
  const int left = (image.width() - crop.width()) / 32 * 16;
  const int top = (image.height() - crop.height()) / 32 * 16;
  for (int y = 0; y < crop.height(); ++y) {
    for (int x = 0; x < crop.width(); ++x) crop.set_rgb(x, y, image.rgb(left + x, top + y));
  }
  return crop;
}

/// The JPEG of the lowest quality whose RMS error is below `max_error`, or a PNG if that is hardly
/// larger. `stored` holds the numbers that the file is to have. An image that came from a JPEG is
/// matched at about the quality that it had, and so keeps about its size.
Bytes encode_opaque(const Image& stored, float max_error) {
  const Image crop = middle_of(stored);
  ImageWriteOptions options{linear_encoding};
  Bytes trial;
  for (const int quality : {50, 65, 75, 85, 90}) {
    options.jpeg_quality = quality;
    trial = encode_image(crop, ".jpg", options);
    const Image seen = decode_image(trial, "", linear_encoding);
    double error = 0;
    for (std::size_t i = 0; i < crop.values().size(); ++i)
      error += square(seen.values()[i] - crop.values()[i]);
    if (error < square(max_error) * crop.values().size()) break;
  }
  const bool is_graphic = encode_image(crop, ".png", options).size() < trial.size() * 5 / 4;
  return encode_image(stored, is_graphic ? ".png" : ".jpg", options);
}

/// The mean over random points, each with a footprint as wide as the whole texture.
Rgb mean_color(const Texture& texture) {
  TexturePoints points{.count = batch_size};
  Random random(0);
  for (std::size_t i = 0; i < batch_size; ++i) {
    points.uv.u[i] = random.uniform();
    points.uv.v[i] = random.uniform();
    points.position.set(i, {points.uv.u[i], points.uv.v[i], 0});
  }
  points.normal.fill({0, 0, 1});
  points.step_x.fill({1, 0, 0});
  points.step_y.fill({0, 1, 0});
  points.uv.u_gradient = points.step_x;
  points.uv.v_gradient = points.step_y;
  RgbaBatch values;
  evaluate(texture, points, values);
  Rgb sum;
  for (std::size_t i = 0; i < batch_size; ++i) sum += values.rgb.get(i);
  return sum / batch_size;
}

}  // namespace

ImageFile encode_texture(const ImageUse& use, int max_side, const Progress& progress) {
  const ImagePyramid& pyramid = *use.image;
  int level = 0;
  while (std::max(pyramid.levels()[level].width, pyramid.levels()[level].height) > max_side)
    ++level;
  if (level > 0)
    progress.warn(
        fmt::format("On the page, images are halved until they fit {0} x {0} pixels.", max_side));
  Image image = pyramid.image(level);
  const bool is_deep = pyramid.format() == ImagePyramid::Format::floats;
  if (is_deep && std::ranges::max(image.values()) > 1.01F) {
    progress.warn("On the page, the values of an image texture end at 1.");
  }
  const bool is_srgb = is_deep ? use.role == ImageUse::Role::color
                               : pyramid.format() == ImagePyramid::Format::srgb_bytes;
  if (pyramid.has_alpha()) {
    return {encode_image(image, ".png", {is_srgb ? Encoding{} : linear_encoding}), is_srgb};
  }
  if (is_srgb) encode_srgb(image.values());
  // 40 dB, and more for heights, whose slopes magnify errors.
  return {encode_opaque(image, use.role == ImageUse::Role::heights ? 0.003F : 0.01F), is_srgb};
}

Bytes encode_still(Scene scene, const Progress& progress) {
  // These trade the picture's sharpness for the 300 kB that a page may add to its content.
  constexpr float max_side = 720;
  constexpr std::size_t max_bytes = 45'000;
  SceneSettings& settings = scene.settings;
  const float scale = std::min(1.0F, max_side / std::max(settings.width, settings.height));
  settings.width = std::max<int>(std::lrint(settings.width * scale), 1);
  settings.height = std::max<int>(std::lrint(settings.height * scale), 1);
  settings.samples = std::min(finished_sample_count(settings), 16);
  // A JPEG has no alpha, so it shows what most shops would put behind it.
  if (settings.transparent_background) {
    scene.environment_is_visible = settings.transparent_background = false;
    scene.background = grey(2 * std::exp2(-settings.exposure));
  }
  const Image image =
      develop(render(*make_renderer({Device::cpu}), scene, progress), tone_of(settings));
  for (int quality = 85;; quality -= 10) {
    Bytes file = encode_image(image, ".jpg", {.jpeg_quality = quality});
    if (file.size() <= max_bytes || quality < 20) return file;
  }
}

std::string background_color(const Scene& scene) {
  if (scene.settings.transparent_background) return "transparent";
  Image pixel(1, 1);
  pixel.set_rgb(0, 0, scene.background);
  return hex_from_rgb(develop(pixel, tone_of(scene.settings)).rgb(0, 0));
}

std::string surface_color(const Surface& surface) {
  const auto of_mix = [](const SurfaceMix& mixed) { return surface_color(*mixed.under); };
  const auto of_measured = [](const MappedMaterial& mapped) {
    return hex_from_rgb(material_color(*mapped.material));
  };
  const auto of_plain = [](const PlainMaterial& plain) {
    return hex_from_rgb(mean_color(plain.base_color));
  };
  const auto of_unlit = [&](const Unlit&) { return hex_from_rgb(mean_color(surface.emission)); };
  return std::visit(Overloaded{of_mix, of_measured, of_plain, of_unlit}, surface.material);
}

}  // namespace trama::web
