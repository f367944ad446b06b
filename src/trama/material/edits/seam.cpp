// Hides a tile's seams with the minimum-error boundary cut of image quilting (Efros and Freeman
// 2001). First across and then down, it finds the period at which the tile best matches itself, and
// cuts through the overlap by dynamic programming.

#include "trama/material/edits/seam.h"

#include "trama/core/error.h"
#include "trama/material/material_capture.h"

namespace trama {
namespace {

/// The image on which edges are matched. Each channel is lit from another side, so that a match
/// holds for the shape as well as for the colour.
Image reference_image(const MeasuredMaterial& material) {
  Image image(material.info().width, material.info().height);
  for (int c = 0; c < 3; ++c) {
    const Image lit = slice(material, {45, 120.0F * c}, {});
    for (int y = 0; y < image.height(); ++y) {
      for (int x = 0; x < image.width(); ++x)
        image.at(x, y, c) = lit.rgb(x, y)[c] + luminance(lit.rgb(x, y));
    }
  }
  encode_srgb(image.values());
  return image;
}

float mismatch(const Image& image, int x, int y, int period) {
  const Vec3 difference = image.rgb(x, y) - image.rgb(x + period, y);
  return dot(difference, difference);
}

/// The width, of at least two thirds of the image's, at which the overlapping columns agree best.
int best_period(const Image& image, int overlap) {
  const int longest = image.width() - overlap;
  int best = longest;
  double min_cost = 1e300;
  for (int period = longest; 3 * period >= 2 * image.width() + 2; --period) {
    double cost = 1e-9;
    // A tall image is sampled, to bound the time.
    constexpr int sampled_rows = 512;
    for (int y = 0; y < image.height(); y += 1 + image.height() / sampled_rows) {
      for (int x = 0; x < overlap; ++x) cost += mismatch(image, x, y, period);
    }
    // A larger tile repeats less plainly, so a shorter period must match better to win.
    constexpr double trim_penalty = 0.5;
    cost *= 1 + trim_penalty * (longest - period) / longest;
    if (cost < min_cost) min_cost = cost, best = period;
  }
  return best;
}

/// The cheapest path from the top to the bottom through the middle half of the overlap.
std::vector<float> cheapest_cut(const Image& image, int overlap, int period) {
  const int first = (overlap + 3) / 4;
  const int count = std::max(overlap - 2 * first, 1);
  std::vector<double> costs(static_cast<std::size_t>(count) * image.height());
  const auto cheapest_near = [&](int y, int from, int to) {
    const double* const row = &costs[static_cast<std::size_t>(y) * count];
    return static_cast<int>(
        std::min_element(row + std::max(from, 0), row + std::min(to + 1, count)) - row);
  };
  for (int y = 0; y < image.height(); ++y) {
    for (int i = 0; i < count; ++i) {
      const double before =
          y == 0 ? 0 : costs[(y - 1) * count + cheapest_near(y - 1, i - 1, i + 1)];
      costs[y * count + i] = before + mismatch(image, first + i, y, period) +
                             mismatch(image, first + i - 1, y, period);
    }
  }
  std::vector<float> cut(image.height());
  for (int y = image.height() - 1, i = cheapest_near(y, 0, count); y >= 0; --y) {
    i = cheapest_near(y, i - 1, i + 1);
    cut[y] = static_cast<float>(first + i);
  }
  return cut;
}

}  // namespace

Seam::Seam(const MeasuredMaterial& material) {
  const MaterialInfo& info = material.info();
  if (std::min(info.width, info.height) < 8) {
    throw RequestError(info.source, "is too small to be made seamless",
                       "Use a capture of at least 8 x 8 texels");
  }
  // A wider overlap gives the cut more room, but trims more of the tile.
  constexpr int side_per_overlap = 10;
  constexpr int min_overlap = 2;
  constexpr int max_overlap = 64;
  const int overlap =
      std::clamp(std::min(info.width, info.height) / side_per_overlap, min_overlap, max_overlap);
  // The cut stays in the middle half of the overlap, so this feather stays within the overlap.
  constexpr float overlap_per_feather = 2.5F;
  feather = overlap / overlap_per_feather;
  const Image image = reference_image(material);
  width = best_period(image, overlap);
  left_cut = cheapest_cut(image, overlap, width);

  Image turned(info.height, width);  // the result so far, transposed
  for (int y = 0; y < info.height; ++y) {
    for (int x = 0; x < width; ++x)
      turned.set_rgb(y, x, image.rgb(x < left_cut[y] ? x + width : x, y));
  }
  height = best_period(turned, overlap);
  top_cut = cheapest_cut(turned, overlap, height);
}

Vec2 Seam::source(Vec2 texel, float dither) const {
  const float shift = (dither - 0.5F) * feather;
  const auto cut_at = [shift](const std::vector<float>& cut, float place) {
    return cut[std::clamp(static_cast<int>(place), 0, static_cast<int>(cut.size()) - 1)] + shift;
  };
  if (texel.y < cut_at(top_cut, texel.x)) texel.y += height;
  if (texel.x < cut_at(left_cut, texel.y)) texel.x += width;
  return texel;
}

}  // namespace trama
