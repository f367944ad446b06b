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

/// Both tilt `normals`, which start as those of the points or as an earlier call left them. What
/// stands out on the front of a surface is hollow on its back.
void apply_bump(const Bump& bump, const TexturePoints& points, Vec3Batch& normals);
void apply_normal_map(const NormalMap& map, const TexturePoints& points, Vec3Batch& normals);

}  // namespace trama
