#pragma once

#include <vector>

#include "trama/material/measured_material.h"

namespace trama {

/// Makes a tile repeat without seams. The tile shrinks to the period at which its pattern repeats
/// best. Along its left and top edges it then shows what lay beyond the new right and bottom ones,
/// up to a cut that runs where the two look most alike (Efros and Freeman 2001).
struct Seam {
  /// Throws RequestError for a material of fewer than 8 x 8 texels.
  explicit Seam(const MeasuredMaterial& material);

  /// The place in the old tile, in its texels, for one in the new tile, in its own. `dither`, in
  /// 0...1, moves the cuts within `feather`, so that they blend as samples add up.
  Vec2 source(Vec2 texel, float dither) const;

  /// The size of the new tile.
  int width = 0;
  int height = 0;
  /// For each row of the old tile, the column left of which x moves on by `width`. For each column
  /// of the new tile, the row above which y moves on by `height`. The latter applies first.
  std::vector<float> left_cut;
  std::vector<float> top_cut;
  float feather = 0;
  friend bool operator==(const Seam&, const Seam&) = default;
};

}  // namespace trama
