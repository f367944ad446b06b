#pragma once

#include "trama/core/color.h"
#include "trama/core/simd/batch.h"
#include "trama/core/simd/simd.h"

namespace trama {

/// Texture coordinates, with (0, 0) at an image's top left corner and (1, 1) at its bottom right.
struct UvBatch {
  FloatBatch u{};
  FloatBatch v{};
  /// The gradients of u and v: a step `d` along the surface changes u by dot(u_gradient, d).
  /// Footprints, tangent frames and bump all follow from them. Zero where they are not known.
  Vec3Batch u_gradient{};
  Vec3Batch v_gradient{};
};

/// The gradients of u and v over a triangle, from two of its edges and the steps in (u, v) along
/// them. They are zero for a triangle with no area.
std::array<Vec3, 2> uv_gradients(Vec3 edge1, Vec3 edge2, Vec2 step1, Vec2 step2);

/// `count` rounded up to whole vectors of the widest SIMD target.
constexpr std::size_t padded(std::size_t count) { return (count + 15) / 16 * 16; }

struct RgbaBatch {
  RgbBatch rgb;
  FloatBatch alpha;
};

/// A batch of points on a mesh, as textures see them: in the scene's space, in metres. Entries
/// from `count` on must be finite and are otherwise ignored; results there are unspecified.
struct TexturePoints {
  std::size_t count = 0;
  Vec3Batch position{};
  /// The unit shading normal, on the viewer's side.
  Vec3Batch normal{};
  /// 1 where the normal was turned round because the back of the surface is seen, and else 0.
  FloatBatch backside{};
  /// How far the point moves along the surface from one pixel to the next, across and down the
  /// picture: the ray differentials. Zero asks for the finest detail.
  Vec3Batch step_x{};
  Vec3Batch step_y{};
  UvBatch uv;
  /// The mesh's second coordinates. Without them the first serve.
  const UvBatch* second_uv = nullptr;
  /// The mesh's vertex colours. Without them it is white.
  const RgbaBatch* vertex_color = nullptr;
  /// Three numbers in [0, 1), as ShadingPoints::dither. Only measured materials use them.
  Vec3Batch dither{};
  float time_s = 0;
  SimdTarget simd;
};

}  // namespace trama
