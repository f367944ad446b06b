#pragma once

#include "trama/texture/texture.h"

namespace trama {

/// Shading as if the surface were moved along its normal by `height` times a depth (Blinn 1978).
struct Bump {
  Texture height;
  /// If not 0, the depth in metres.
  float depth_m = 0;
  /// Otherwise, the depth as a share of the height's tile, or of its noise's cell. It grows with
  /// the tile, so scaling an object does not change how its bumps look.
  float depth = 0.02F;
};

/// Normals as glTF and OpenGL store them: red to the image's right, and green to its top.
struct NormalMap {
  ImageTexture image;
  float strength = 1;
};

/// The size of a height texture, by the first of its nodes that has one.
struct BumpScale {
  /// If not null, a tile is one unit of this mapping.
  const Mapping* mapping = nullptr;
  float tile_m = 1;
  /// The shortest step over which slopes are taken, in tiles.
  float finest_step = 1e-3F;
};
BumpScale bump_scale(const Texture& height);

/// Both tilt `normals`, which start as those of the points or as an earlier call left them. What
/// stands out on the front of a surface is hollow on its back.
void apply_bump(const Bump& bump, const TexturePoints& points, Vec3Batch& normals);
void apply_normal_map(const NormalMap& map, const TexturePoints& points, Vec3Batch& normals);

}  // namespace trama
