// Casts rays through the BVH, and applies what it does not know of: cut-outs and partly opaque
// surfaces, which a ray passes by chance (stochastic transparency), and one-sided surfaces.
#include "trama/render/cpu/visibility/ray_caster.h"

#include <cstring>
#include <utility>

namespace trama::cpu {
namespace {

/// A ray that has passed this many surfaces stops at the next.
constexpr int max_layers = 256;

/// Restarts a ray a few rounding errors beyond its hit.
void go_past_hit(Rays& rays, std::size_t i, float end) {
  rays.set(i, rays.origin(i), rays.direction(i), rays.far(i) * 1.00001F + 1e-9F, end);
}

}  // namespace

void RayCaster::intersect(RayBatch& batch, LaneSet lanes, Coherence coherence,
                          const SequencePoint& random) {
  if (prepared_->has_cutouts) {
    pass_cutouts(batch.rays, batch.differentials, lanes, coherence, random, batch.seeds);
  } else {
    prepared_->bvh->intersect(batch.rays, lanes, coherence);
  }
}

void RayCaster::intersect_surfaces(RayBatch& batch, LaneSet lanes, Coherence coherence,
                                   const SequencePoint& random, Hits& hits) {
  intersect(batch, lanes, coherence, random);
  describe(batch, lanes, hits);
}

void RayCaster::intersect_camera_rays(RayBatch& batch, LaneSet lanes, Hits& hits) {
  LaneSet going = lanes;
  for (int depth = 0; going != 0; ++depth) {
    if (!std::exchange(batch.is_traced, false)) {
      intersect(batch, going, Coherence::coherent, plan_->bounces[0].opacity);
    }
    describe(batch, lanes, hits);
    going = 0;
    for_each_lane(hits.from_behind, [&](std::size_t i) {
      if (depth == max_layers || prepared_->bindings[hits.part[i]].surface->double_sided) return;
      going |= lane(i);
      go_past_hit(batch.rays, i, endless);
    });
  }
}

void RayCaster::describe(const RayBatch& batch, LaneSet lanes, Hits& hits) const {
  describe_hits(prepared_->geometry(), batch.rays, batch.differentials, lanes, hits,
                prepared_->simd());
  const auto floor = prepared_->scene.floor();
  hits.on_floor = floor ? lanes_with(hits.part, *floor, prepared_->simd()) : 0;
}

void RayCaster::occluded(Rays& rays, LaneSet lanes, Coherence coherence,
                         const SequencePoint& random, const IntBatch& seeds) {
  if (log_ != nullptr) {
    LoggedRays& logged = log_->emplace_back(LoggedRays{lanes, coherence, {}});
    for (std::size_t p = 0; p < rays.packets.size(); ++p) {
      std::memcpy(&logged.packets[p], &rays.packets[p].origin, sizeof(logged.packets[p]));
    }
  }
  lanes = lanes_through(prepared_->boxes, rays, lanes, prepared_->simd());
  if (lanes == 0) return;
  if (!prepared_->has_cutouts) {
    prepared_->bvh->occluded(rays, lanes, coherence);
    return;
  }
  for_each_lane(pass_cutouts(rays, no_differentials_, lanes, coherence, random, seeds),
                [&](std::size_t i) { rays.packet(i).far[i % packet_size] = -1; });
}

LaneSet RayCaster::pass_cutouts(Rays& rays, const Differentials& differentials, LaneSet lanes,
                                Coherence coherence, const SequencePoint& random,
                                const IntBatch& seeds) {
  const CpuScene& prepared = *prepared_;
  Vec3Batch numbers;
  draw_random(random, seeds, numbers, prepared.simd());
  FloatBatch& threshold = numbers.z;
  if (plan_->index == 0) threshold.fill(0.5F);
  FloatBatch ends;
  for_each_lane(lanes, [&](std::size_t i) { ends[i] = rays.far(i); });

  LaneSet stopped = 0;
  for (int depth = 0; lanes != 0; ++depth) {
    prepared.bvh->intersect(rays, lanes, coherence);
    describe_hits(prepared.geometry(), rays, differentials, lanes, layer_, prepared.simd());
    lanes = 0;
    for_each_binding(prepared, layer_, [&](const MaterialBinding& binding, LaneSet group) {
      if (binding.opaque || depth == max_layers) return;
      FloatBatch opacity;
      const TexturePoints& points = packed_.gather(prepared, rays, layer_, group, plan_->dither);
      evaluate_opacity(*binding.surface, points, opacity);
      for_each_packed(group, [&](std::size_t k, std::size_t i) {
        const float clear = 1 - opacity[k];
        if (clear <= threshold[i]) return;
        threshold[i] /= clear;
        lanes |= lane(i);
        go_past_hit(rays, i, ends[i]);
      });
    });
    stopped |= layer_.lanes & ~lanes;
  }
  return stopped;
}

}  // namespace trama::cpu
