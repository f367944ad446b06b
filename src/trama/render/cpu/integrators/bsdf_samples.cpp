// Carries ray differentials through a reflection, after Igehy, "Tracing Ray Differentials" (1999).
// A curved mirror spreads its rays by the change of its normal. A scattered ray gets the same
// spread, although its true footprint is wider.
#include "trama/render/cpu/integrators/bsdf_samples.h"

#include "trama/render/cpu/visibility/packed_points.h"

namespace trama::cpu {
namespace {

/// A shading normal can send a ray into its own triangle. Such a ray is bent up to this cosine.
constexpr float min_leaving_cosine = 1e-3F;

}  // namespace

void spawn_rays(const CpuScene& prepared, const Hits& hits, const BsdfSamples& samples,
                RayBatch& batch) {
  const Geometry& geometry = prepared.geometry();
  // Bounding the differentials keeps a long chain of grazing reflections finite.
  const float max_step = prepared.scene.subject().radius();
  batch.differentials.origin_moves = true;
  for_each_lane(samples.lanes, [&](std::size_t i) {
    const Triangle& triangle = geometry.triangles[batch.rays.triangle(i)];
    const auto corner_normal = [&](int c) { return geometry.vertices[triangle.corners[c]].normal; };
    const auto gradients = gradients_on(geometry, triangle, {1, 0}, {0, 1});
    const Vec3 normal = hits.points.normal.get(i);
    const Vec3 incoming = batch.rays.direction(i);

    for (int axis = 0; axis < 2; ++axis) {
      const Vec3 step = (axis == 0 ? hits.points.step_x : hits.points.step_y).get(i);
      const Vec3 normal_change = ((corner_normal(1) - corner_normal(0)) * dot(gradients[0], step) +
                                  (corner_normal(2) - corner_normal(0)) * dot(gradients[1], step)) *
                                 (1 - 2 * hits.points.backside[i]);
      const Vec3 before = batch.differentials.direction[axis].get(i);
      const Vec3 after =
          before - 2 * (normal_change * dot(incoming, normal) +
                        normal * (dot(before, normal) + dot(incoming, normal_change)));
      batch.differentials.origin[axis].set(i, step / std::max(1.0F, length(step) / max_step));
      batch.differentials.direction[axis].set(i, after / std::max(1.0F, length(after)));
    }

    Vec3 direction = samples.direction.get(i);
    const Vec3 face = hits.face_normal.get(i);
    const float shortfall = min_leaving_cosine - dot(direction, face);
    if (shortfall > 0) direction = normalize(direction + face * shortfall);
    batch.rays.set(i, hits.origin.get(i), direction, 0, endless);
  });
}

}  // namespace trama::cpu
