#pragma once

#include "trama/material/material.h"
#include "trama/material/relief/relief_tables.h"

namespace trama {

/// Converts between the texels of a height field and the places where a view shows them.
class Parallax {
 public:
  explicit Parallax(const ReliefGeometry& geometry)
      : heights_(geometry.heights), table_(make_height_table(geometry)) {}

  /// Moves each point to the middle of the texel that its view ray meets, as parallax occlusion
  /// mapping does.
  void to_texels(ShadingPoints& points) const;

  /// The inverse, for points in the middles of texels. Returns how many pixels of its view each
  /// texel fills: 1 on level ground, and 0 where it is occluded.
  FloatBatch to_view(ShadingPoints& points) const;

 private:
  Image heights_;
  HeightTable table_;
};

}  // namespace trama
