#pragma once

#include <span>

#include "trama/export/standard_maps.h"

namespace trama {

/// The numbers that are fitted for a texel.
namespace unknown {
enum Index {
  /// The normal is along (tilt_x, tilt_y, 1).
  tilt_x,
  tilt_y,
  roughness,
  /// The square of the anisotropy, times the cosine and sine of twice its angle. Unlike strength
  /// and angle, these pass smoothly through zero.
  stretch_x,
  stretch_y,
  sheen_shape,
  /// From here on, none changes the shape of a lobe.
  red,
  green,
  blue,
  specular,
  metalness,
  sheen_red,
  sheen_green,
  sheen_blue,
  count,
};
}  // namespace unknown

using Unknowns = std::array<float, unknown::count>;
using UnknownBatch = std::array<FloatBatch, unknown::count>;

struct BakePair {
  Vec3 light;
  Vec3 view;
};

struct TexelFit {
  TargetBrdf brdf = TargetBrdf::gltf;
  std::vector<BakePair> pairs;
  /// Where the photographs say little, each number stays near `usual`: the cost is the mean squared
  /// error plus stiffness * (number - usual)^2.
  Unknowns usual{};
  Unknowns stiffness{};
  /// These keep the values that they start with.
  std::array<bool, unknown::count> is_fixed{};
  /// The number of Levenberg-Marquardt steps, counting those that are rejected.
  int steps = 0;
};

/// What a batch of texels shows for one pair of directions.
struct Photographed {
  /// In sRGB.
  RgbBatch color;
  /// How much it counts. A texel's weights have a mean of 1.
  FloatBatch weight;
};

/// Improves `unknowns` by the Levenberg-Marquardt method, and returns the cost that is left.
FloatBatch fit_texels(const TexelFit& fit, std::span<const Photographed> pairs,
                      UnknownBatch& unknowns);

/// Shades a batch of texels with their unknowns, as Material::evaluate() does.
void shade_texels(TargetBrdf brdf, const UnknownBatch& unknowns, const ShadingPoints& points,
                  std::span<const Vec3Batch> lights, std::span<RgbBatch> values);

/// Whether the BRDF's sheen has a colour of its own. Otherwise its strength is in `sheen_red`.
bool has_sheen_color(TargetBrdf brdf);

/// The direction of anisotropy in turns, from -0.25 to 0.25.
inline float anisotropy_turns(const Unknowns& unknowns) {
  return std::atan2(unknowns[unknown::stretch_y], unknowns[unknown::stretch_x]) / (4 * pi);
}

/// Writes a texel of the maps that are fitted, rounded as their files will be. The direction of
/// anisotropy is kept within a quarter turn of `usual_turns`, so that its map does not jump where
/// it is filtered.
void store_texel(const Unknowns& unknowns, float usual_turns, int x, int y, StandardMaps& maps);

}  // namespace trama
