#pragma once

#include <span>
#include <vector>

#include "trama/capture/capture.h"
#include "trama/core/progress.h"
#include "trama/core/simd/batch.h"
#include "trama/material/relief/relief_tables.h"

// The photographs that the relief fit holds in memory. It needs whole images, since a point of the
// surface lies at a different pixel in each view.
namespace trama::relief {

struct Photo {
  /// Places in Photos::lights and Photos::views.
  Shot shot;
  /// The mean colour, and its luminance.
  Rgb color;
  float brightness = 0;
  /// What the relief's response will multiply this photograph by. The maps need explain only the
  /// rest.
  Rgb gain = grey(1);
  /// How much it counts in the fit of the reflectance.
  float weight = 1;
  /// R, G and B in 10 bits each, as pack_color() codes them.
  std::vector<std::uint32_t> pixels;
  float peak = 0;

  /// The square root of a pixel's colour.
  Rgb root(std::size_t texel) const {
    const auto field = [&](int first_bit) {
      return static_cast<float>(pixels[texel] >> first_bit & 1023);
    };
    return Rgb{field(0), field(10), field(20)} * (std::sqrt(peak) / 1023);
  }
};

struct Photos {
  int width = 0;
  int height = 0;
  /// Only those in use. The first view is the one nearest to the normal.
  std::vector<Vec3> lights;
  std::vector<Vec3> views;
  /// Sorted by view.
  std::vector<Photo> all;
  /// The first `guide_count` photographs are the "guides": those from the views nearest to the
  /// normal, with enough lights to give normals.
  std::size_t guide_count = 0;

  std::size_t texel_count() const { return static_cast<std::size_t>(width) * height; }
};

/// Of values that are laid out as [channel][texel].
Rgb mean_color(std::span<const float> planes);

/// How many photographs read_photos() takes without a limit.
std::size_t useful_photos(const CaptureInfo& capture);

/// Reads at most `max_photos` photographs: the guides, and a spread of other views under the same
/// lights.
Photos read_photos(const Capture& capture, std::size_t max_photos, const Progress& progress);

/// The `penumbra` for views. A soft edge lets a texel fade out of a view, since the heights that
/// hide it are only estimates.
inline constexpr float view_penumbra = 0.1F;

/// For each direction, its visibility in 0...1 from the batch of texels that starts at `first`.
std::vector<FloatBatch> visibility(const Photos& photos, const HeightTable& heights,
                                   std::span<const Vec3> directions, float penumbra,
                                   std::size_t first);

/// What the photographs show of a batch of consecutive texels.
struct TexelSamples {
  std::size_t first = 0;
  std::size_t count = 0;
  /// For each photograph.
  std::vector<RgbBatch> colors;
  /// How much of each light reaches a texel, and how well each view sees it, by the heights.
  std::vector<FloatBatch> lit;
  std::vector<FloatBatch> seen;
};

/// Follows the texels from `first` on into the first `photo_count` photographs, undoing parallax.
TexelSamples sample_texels(const Photos& photos, std::size_t photo_count,
                           const HeightTable& heights, float penumbra, std::size_t first);

/// How far a view shifts a point that is one texel above the plane. Past 84 degrees the shift stops
/// growing, as in HeightField::first_hit().
inline Vec2 parallax(Vec3 view) { return Vec2{-view.x, view.y} / std::max(view.z, 0.1F); }

}  // namespace trama::relief
