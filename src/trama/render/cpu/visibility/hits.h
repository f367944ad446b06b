#pragma once

#include "trama/render/cpu/visibility/rays.h"
#include "trama/scene/geometry.h"
#include "trama/texture/texture_points.h"

namespace trama::cpu {

/// The surface where a batch of rays ended. Outside `lanes` the numbers are finite but have no
/// meaning.
struct Hits {
  LaneSet lanes = 0;
  /// Those of them that meet the back of a triangle.
  LaneSet from_behind = 0;
  /// Those on the floor. describe_hits() leaves this to its caller.
  LaneSet on_floor = 0;
  /// The shading normal is bent just far enough to face the viewer.
  TexturePoints points;
  Vec3Batch view{};
  /// The triangle's own unit normal, on the viewer's side.
  Vec3Batch face_normal{};
  /// Where rays leave: on the smooth surface that the normals imply, and clear of rounding errors.
  Vec3Batch origin{};
  /// Towards +u, though not quite of unit length nor at a right angle to the normal.
  Vec3Batch tangent{};
  /// handedness * cross(normal, tangent) points to the image's top, from either side.
  FloatBatch handedness{};
  IntBatch part{};
};

/// Describes the hits of those rays among `lanes` that have one.
void describe_hits(const Geometry& geometry, const Rays& rays, const Differentials& differentials,
                   LaneSet lanes, Hits& hits, SimdTarget simd);

/// Returns those of `lanes` whose rays come down onto the level plane at `height`, within sight of
/// the subject's shadows, and fills in their positions, normals and origins.
LaneSet meet_ground(const Rays& rays, LaneSet lanes, float height, const Bounds& subject,
                    Hits& hits, SimdTarget simd);

/// The lanes that hold `value`.
LaneSet lanes_with(const IntBatch& values, std::int32_t value, SimdTarget simd);

/// Moves the values of `lanes` to the front of `to`, in order. The rest of it stays finite.
void pack(const FloatBatch& from, LaneSet lanes, FloatBatch& to, SimdTarget simd);
void pack(const Vec3Batch& from, LaneSet lanes, Vec3Batch& to, SimdTarget simd);

/// Calls `body(k, i)` for the k-th member i of a set: the way back from pack().
template <typename Body>
void for_each_packed(LaneSet lanes, const Body& body) {
  std::size_t k = 0;
  for_each_lane(lanes, [&](std::size_t i) { body(k++, i); });
}

}  // namespace trama::cpu
