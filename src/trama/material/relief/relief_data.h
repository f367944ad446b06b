#pragma once

#include "trama/core/bytes.h"
#include "trama/image/image.h"

// What a relief material is made of. docs/relief.md gives the formulas and the bytes.
namespace trama {

struct ReliefGeometry {
  /// In tile widths, above the surface on which the material lies.
  Image heights;
  /// Unit vectors with z > 0: x to the right, y up the image.
  Image normals;
  /// Whether opposite edges meet. Where they do not, the step between them casts no shadow.
  bool periodic = true;
};

struct ReliefReflectance {
  static constexpr float min_roughness = 0.03F;
  static constexpr float max_roughness = 0.8F;

  Image diffuse;
  /// Light that arrives by way of the surroundings, and so is not shadowed.
  Image ambient;
  /// The weight of the Ward lobe, in colour.
  Image specular;
  /// Ward's alpha.
  Image roughness;
  /// Half the width of a shadow's edge, as a sine.
  float penumbra = 0.15F;
  /// A gain, in colour, for what the other terms miss of the whole sample, such as the pale sheen
  /// of cloth. Columns are lights and rows are views, at the nodes of direction_square.h. Empty
  /// is 1.
  Image response;
};

/// All maps have one size.
struct ReliefData {
  ReliefGeometry geometry;
  ReliefReflectance reflectance;
  /// The file's quantisation steps are this many times the finest.
  float coarseness = 1;

  int width() const { return geometry.heights.width(); }
  int height() const { return geometry.heights.height(); }
};

/// The unit normal of a surface that rises by `slope` along x and y of the sample's frame.
inline Vec3 normal_of_slope(Vec2 slope) { return normalize({-slope.x, -slope.y, 1}); }

/// The maps of the RELF chunk that cover the tile, in its order: the heights, the normals' two
/// coordinates, the diffuse, ambient and specular colours, and the roughness.
std::vector<Bytes> pack_relief_maps(const ReliefData& data);
/// The payload of the RELF chunk.
Bytes pack_relief(const ReliefData& data);
/// Throws FormatError for a damaged payload.
ReliefData unpack_relief(ByteReader from, int width, int height);

}  // namespace trama
