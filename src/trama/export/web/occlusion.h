#pragma once

#include "trama/core/progress.h"
#include "trama/material/container/planes.h"
#include "trama/render/trace/bvh.h"

// Baked occlusion that keeps which directions are occluded, so that it follows a moving light.
namespace trama::web {

/// The share of the light from a direction that reaches a vertex is about
/// `mean + dot(slope, direction)`.
struct Openness {
  Vec3 slope;
  float mean = 1;
  /// The mean on the back of the surface.
  float back = 1;
};

/// For each vertex of `geometry`, which lies on the tracer's. Rays end after `reach` metres.
std::vector<Openness> bake_vertices(const Bvh& bvh, const Geometry& geometry, float reach,
                                    const Progress& progress);

/// For each of some directions, a map of how much of the sky around it the subject hides from the
/// floor. A point at an offset d from the middle is at 0.5 + 0.5 d / (radius + |d|) in each axis.
struct GroundShadow {
  static constexpr int side = 128;
  /// The value of a texel whose direction is wholly occluded.
  static constexpr int levels = 63;
  std::vector<Vec3> directions;
  std::vector<Plane> hidden;
};

GroundShadow bake_ground(const Bvh& bvh, Vec3 middle, float radius, float reach,
                         const Progress& progress);

}  // namespace trama::web
