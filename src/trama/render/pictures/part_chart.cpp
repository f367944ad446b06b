// Draws each part in a colour of its own, outlines it, and prints its number where a distance
// transform finds the most room.
#include "trama/render/pictures/part_chart.h"

#include <string>

namespace trama {
namespace {

constexpr int digit_width = 5;
constexpr int digit_height = 7;
/// Each digit's rows from the top, with the leftmost dot in the highest of five bits.
constexpr std::array<std::array<std::uint8_t, digit_height>, 10> digit_rows{{
    {14, 17, 17, 17, 17, 17, 14},
    {4, 12, 4, 4, 4, 4, 14},
    {14, 17, 1, 2, 4, 8, 31},
    {30, 1, 1, 14, 1, 1, 30},
    {2, 6, 10, 18, 31, 2, 2},
    {31, 16, 30, 1, 1, 17, 14},
    {6, 8, 16, 30, 17, 17, 14},
    {31, 1, 2, 4, 8, 8, 8},
    {14, 17, 17, 14, 17, 17, 14},
    {14, 17, 17, 15, 1, 2, 12},
}};

/// For each pixel, how many steps it lies inside its part: 0 on the outline.
std::vector<int> depths_in_parts(const std::vector<std::int32_t>& parts, int width, int height) {
  std::vector<int> depths(parts.size(), 0);
  for (int y = 1; y + 1 < height; ++y) {
    for (int i = y * width + 1; i < (y + 1) * width - 1; ++i) {
      if (parts[i] == parts[i - 1] && parts[i] == parts[i - width]) {
        depths[i] = std::min({depths[i - 1], depths[i - width], depths[i - width - 1]}) + 1;
      }
    }
  }
  for (int y = height - 2; y > 0; --y) {
    for (int i = (y + 1) * width - 2; i > y * width; --i) {
      depths[i] = std::min(
          {depths[i], depths[i + 1] + 1, depths[i + width] + 1, depths[i + width + 1] + 1});
    }
  }
  return depths;
}

void fill_square(Image& image, int left, int top, int side, Rgb color) {
  for (int y = std::max(top, 0); y < std::min(top + side, image.height()); ++y) {
    for (int x = std::max(left, 0); x < std::min(left + side, image.width()); ++x) {
      image.set_rgb(x, y, color);
    }
  }
}

/// Black on a white rim, centred on (x, y), with dots of `scale` pixels.
void print_number(Image& image, std::uint32_t number, int x, int y, int scale) {
  const std::string digits = std::to_string(number);
  const int columns = static_cast<int>(digits.size()) * (digit_width + 1) - 1;
  for (const int rim : {1, 0}) {
    for (int column = 0; column < columns; ++column) {
      const auto& rows = digit_rows[digits[column / (digit_width + 1)] - '0'];
      for (int row = 0; row < digit_height; ++row) {
        if ((rows[row] & 16 >> column % (digit_width + 1)) == 0) continue;
        fill_square(image, x + (column - columns / 2) * scale - rim,
                    y + (row - digit_height / 2) * scale - rim, scale + 2 * rim, grey(rim));
      }
    }
  }
}

/// The scene with each part in its false colour, evenly lit, and without its floor's material.
Scene with_part_colors(const Scene& scene) {
  Scene chart = scene;
  for (std::uint32_t part = 0; part < chart.surfaces.size(); ++part) {
    const Surface& surface = *scene.surfaces[part];
    chart.surfaces[part] = make_surface({.material = matte(part_color(part)),
                                         .opacity = surface.opacity,
                                         .opacity_cutoff = surface.opacity_cutoff,
                                         .double_sided = surface.double_sided});
  }
  chart.floor_catches_shadows = true;
  chart.lights = {{.kind = Light::Kind::directional,
                   .direction = -camera_frame(scene.camera).normal,
                   .intensity = grey(0.55F)}};
  chart.environment = {constant_environment(grey(0.45F))};
  chart.environment_is_visible = false;
  chart.background = grey(1);
  chart.settings = {.width = scene.settings.width,
                    .height = scene.settings.height,
                    .samples = 4,
                    .shadows = SceneSettings::Shadows::off,
                    .ambient_occlusion = false,
                    .tone_map = SceneSettings::ToneMap::none};
  return chart;
}

}  // namespace

Rgb part_color(std::uint32_t part) {
  // Steps of the golden angle keep any run of numbers far apart in hue.
  const auto hue = static_cast<float>(2 * pi * std::fmod(part / std::numbers::phi, 1.0));
  const float lightness = 62.0F + 9.0F * (part % 3);
  return min(max(rgb_from_lab({lightness, 48 * std::cos(hue), 48 * std::sin(hue)}), grey(0.02F)),
             grey(1));
}

Image render_part_chart(Renderer& renderer, const Scene& scene, const Progress& progress) {
  Image image = render(renderer, with_part_colors(scene), progress);
  const int width = image.width();
  const std::vector<std::int32_t> parts = renderer.part_map();
  const std::vector<int> depths = depths_in_parts(parts, width, image.height());
  std::vector<int> deepest(scene.surfaces.size(), -1);
  for (int i = 0; i < std::ssize(parts); ++i) {
    const int x = i % width;
    const int y = i / width;
    if (x > 0 && y > 0 && (parts[i] != parts[i - 1] || parts[i] != parts[i - width])) {
      image.set_rgb(x, y, image.rgb(x, y) * 0.15F);
    }
    if (parts[i] == no_part) continue;
    int& best = deepest[parts[i]];
    if (best < 0 || depths[i] > depths[best]) best = i;
  }
  for (std::size_t part = 0; part < deepest.size(); ++part) {
    const int i = deepest[part];
    if (i < 0 || depths[i] < 2) continue;
    print_number(image, scene.geometry->parts[part].island, i % width, i / width,
                 std::clamp(depths[i] / 4, 1, std::max(1, image.height() / 250)));
  }
  return image;
}

}  // namespace trama
