// Photographs a flat material under distant lights, a pixel for each texel, so that it can be
// compared with its capture or shown as a slice.

#include "trama/material/material_capture.h"

#include "trama/capture/function_capture.h"
#include "trama/core/parallel.h"
#include "trama/material/levels.h"

namespace trama {
namespace {

/// Puts the points in a run of a level's texels, `within` of the way across and down each.
void aim(ShadingPoints& points, const Levels& levels, int level, std::size_t first,
         std::size_t count, Vec2 within = {0.5F, 0.5F}) {
  points.count = count;
  points.dither.fill(grey(0.5F));
  const auto side = static_cast<float>(1 << level);
  points.footprint.fill(level == 0 ? 0 : side / levels.width());
  const auto place = [side](int i, int size, float share) {
    return mix(i * side, std::min<float>((i + 1) * side, size), share) / size;
  };
  int x = static_cast<int>(first % levels.width(level));
  int y = static_cast<int>(first / levels.width(level));
  for (std::size_t i = 0; i < count; ++i) {
    points.u[i] = place(x, levels.width(), within.x);
    points.v[i] = place(y, levels.height(), within.y);
    if (++x == levels.width(level)) x = 0, ++y;
  }
}

Image level_image(const MeasuredMaterial& material, const Levels& levels, int level,
                  Direction light, Direction view, const ShadingOptions& options) {
  Image image(levels.width(level), levels.height(level));
  // With parallax, what a ray meets depends on where in a coarse texel it starts. So such a texel
  // averages a small lattice of rays.
  constexpr int coarse_rays = 8;
  const int rays = level == 0 ? 1 : coarse_rays;
  parallel_runs(image.pixel_count(), 16 * batch_size, [&](std::size_t begin, std::size_t end) {
    ShadingPoints points;
    points.view.fill(view_vector(view));
    Vec3Batch lights;
    lights.fill(unit_vector(light));
    RgbBatch values;
    for (std::size_t first = begin; first < end; first += batch_size) {
      for (int ray = 0; ray < rays; ++ray) {
        aim(points, levels, level, first, std::min(batch_size, end - first),
            Vec2{ray + 0.5F, 3 * ray % rays + 0.5F} / rays);
        material.evaluate(points, {&lights, 1}, {&values, 1}, options);
        for (std::size_t i = 0; i < points.count; ++i) {
          for (int c = 0; c < 3; ++c)
            image.values()[3 * (first + i) + c] += values.get(i)[c] / rays;
        }
      }
    }
  });
  return image;
}

/// The texels of a level that lie within half of its side of a finest texel's centre, in a
/// repeating tile of `size`, and the share of each. It is what a renderer's dither averages.
std::vector<std::pair<int, float>> texels_around(int centre, int size, int level) {
  // In half texels, so that all ends are whole.
  const int side = 2 << level;
  std::vector<std::pair<int, float>> shares;
  for (int at = 2 * centre + 1 - side / 2, left = side; left > 0;) {
    const int within = wrap(at, 2 * size);
    const int length = std::min({left, side - within % side, 2 * size - within});
    shares.emplace_back(within / side, static_cast<float>(length) / side);
    at += length;
    left -= length;
  }
  return shares;
}

/// Adds a level, enlarged, to an image of the finest level's size.
void add_enlarged(Image& to, const Image& coarse, int level, float weight) {
  std::vector<std::vector<std::pair<int, float>>> columns(to.width());
  for (int x = 0; x < to.width(); ++x) columns[x] = texels_around(x, to.width(), level);
  for (int y = 0; y < to.height(); ++y) {
    for (const auto& [row, down] : texels_around(y, to.height(), level)) {
      for (int x = 0; x < to.width(); ++x) {
        for (const auto& [column, across] : columns[x]) {
          to.set_rgb(x, y, to.rgb(x, y) + coarse.rgb(column, row) * (weight * down * across));
        }
      }
    }
  }
}

CaptureInfo info_of(const MaterialInfo& material) {
  CaptureInfo info = full_grid_info(material.source, material.width, material.height,
                                    material.lights, material.views);
  info.format = "trama material";
  info.width_mm = material.width_mm;
  return info;
}

}  // namespace

MaterialCapture::MaterialCapture(const MeasuredMaterial& material, ShadingOptions options)
    : MaterialCapture(material, info_of(material.info()), options) {}

MaterialCapture::MaterialCapture(const Material& material, CaptureInfo info, ShadingOptions options)
    : material_(material), info_(std::move(info)), options_(options) {}

void MaterialCapture::read(const SampleBlock& block, std::span<float> rgb) const {
  constexpr std::size_t max_lights = 16;
  const Levels levels(info_.width, info_.height);
  const std::span<const Shot> shots =
      std::span(info_.shots).subspan(block.first_shot, block.shot_count);
  ShadingPoints points;
  std::array<Vec3Batch, max_lights> lights;
  std::array<RgbBatch, max_lights> values;
  for (std::size_t s = 0, count = 0; s < shots.size(); s += count) {
    points.view.fill(view_vector(info_.views[shots[s].view]));
    for (count = 0;
         count < max_lights && s + count < shots.size() && shots[s + count].view == shots[s].view;
         ++count) {
      lights[count].fill(unit_vector(info_.lights[shots[s + count].light]));
    }
    for (std::size_t t = 0; t < block.texel_count; t += batch_size) {
      aim(points, levels, 0, block.first_texel + t, std::min(batch_size, block.texel_count - t));
      material_.evaluate(points, {lights.data(), count}, {values.data(), count}, options_);
      for (std::size_t i = 0; i < count; ++i) {
        float* const to = &rgb[3 * (s + i) * block.texel_count + t];
        std::copy_n(values[i].x.begin(), points.count, to);
        std::copy_n(values[i].y.begin(), points.count, to + block.texel_count);
        std::copy_n(values[i].z.begin(), points.count, to + 2 * block.texel_count);
      }
    }
  }
}

Image slice(const MeasuredMaterial& material, Direction light, Direction view,
            const ShadingOptions& options, float lod) {
  const Levels levels(material.info().width, material.info().height);
  if (lod <= 0) return level_image(material, levels, 0, light, view, options);
  lod = std::min(lod, levels.count() - 1.0F);
  Image image(levels.width(), levels.height());
  for (auto level = static_cast<int>(lod); level < lod + 1; ++level) {
    add_enlarged(image, level_image(material, levels, level, light, view, options), level,
                 1 - std::abs(lod - level));
  }
  return image;
}

}  // namespace trama
