#pragma once

#include "trama/render/cpu/cpu_scene.h"

namespace trama::cpu {

/// Some hits of a batch, moved to its front as textures and SurfaceShader want them.
class PackedPoints {
 public:
  /// `rays` are those that made the hits. The result lasts until the next call.
  const TexturePoints& gather(const CpuScene& prepared, const Rays& rays, const Hits& hits,
                              LaneSet lanes, Vec3 dither);

 private:
  TexturePoints points_;
  UvBatch second_uv_;
  RgbaBatch colors_{};
};

/// A value given at a triangle's corners, at the point with these weights of the last two.
template <typename Value, typename At>
Value blend_corners(const Triangle& triangle, Vec2 weights, const At& at) {
  return at(triangle.corners[0]) * (1 - weights.x - weights.y) +
         at(triangle.corners[1]) * weights.x + at(triangle.corners[2]) * weights.y;
}

/// The gradients along a triangle of two numbers that grow by `step1` from its first corner to its
/// second, and by `step2` to its third.
std::array<Vec3, 2> gradients_on(const Geometry& geometry, const Triangle& triangle, Vec2 step1,
                                 Vec2 step2);

}  // namespace trama::cpu
