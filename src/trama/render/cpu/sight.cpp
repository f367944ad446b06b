#include "trama/render/cpu/sight.h"

#include <cstring>
#include <utility>

namespace trama::cpu {
namespace {

/// A ray that has passed this many surfaces stops at the next.
constexpr int most_layers = 256;

void go_past_hit(Rays& rays, std::size_t i, float end) {
  rays.set(i, rays.origin(i), rays.direction(i), rays.far(i) * 1.00001F + 1e-9F, end);
}

}  // namespace

void Sight::find_nearest(Beam& beam, LaneSet lanes, Coherence coherence,
                         const SequencePoint& random) {
  if (stage_->has_cutouts) {
    pass_cutouts(beam.rays, beam.differentials, lanes, coherence, random, beam.seeds);
  } else {
    stage_->tracer->find_nearest(beam.rays, lanes, coherence);
  }
}

void Sight::find_surfaces(Beam& beam, LaneSet lanes, Coherence coherence,
                          const SequencePoint& random, Hits& hits) {
  find_nearest(beam, lanes, coherence, random);
  describe(beam, lanes, hits);
}

void Sight::find_seen(Beam& beam, LaneSet lanes, Hits& hits) {
  LaneSet going = lanes;
  for (int depth = 0; going != 0; ++depth) {
    if (!std::exchange(beam.is_traced, false)) {
      find_nearest(beam, going, Coherence::coherent, plan_->bounces[0].opacity);
    }
    describe(beam, lanes, hits);
    going = 0;
    for_each_lane(hits.from_behind, [&](std::size_t i) {
      if (depth == most_layers || stage_->outfits[hits.part[i]].surface->double_sided) return;
      going |= lane(i);
      go_past_hit(beam.rays, i, endless);
    });
  }
}

void Sight::describe(const Beam& beam, LaneSet lanes, Hits& hits) const {
  describe_hits(stage_->geometry(), beam.rays, beam.differentials, lanes, hits, stage_->simd());
  const auto floor = stage_->scene.floor;
  hits.on_floor = floor ? lanes_with(hits.part, *floor, stage_->simd()) : 0;
}

void Sight::find_blocked(Rays& rays, LaneSet lanes, Coherence coherence,
                         const SequencePoint& random, const IntBatch& seeds) {
  if (log_ != nullptr) {
    LoggedRays& logged = log_->emplace_back(LoggedRays{lanes, coherence, {}});
    for (std::size_t p = 0; p < rays.packets.size(); ++p) {
      std::memcpy(&logged.packets[p], &rays.packets[p].origin, sizeof(logged.packets[p]));
    }
  }
  lanes = lanes_through(stage_->boxes, rays, lanes, stage_->simd());
  if (lanes == 0) return;
  if (!stage_->has_cutouts) {
    stage_->tracer->find_any(rays, lanes, coherence);
    return;
  }
  for_each_lane(pass_cutouts(rays, no_differentials_, lanes, coherence, random, seeds),
                [&](std::size_t i) { rays.packet(i).far[i % packet_size] = -1; });
}

LaneSet Sight::pass_cutouts(Rays& rays, const Differentials& differentials, LaneSet lanes,
                            Coherence coherence, const SequencePoint& random,
                            const IntBatch& seeds) {
  const Stage& stage = *stage_;
  Vec3Batch numbers;
  draw_random(random, seeds, numbers, stage.simd());
  FloatBatch& threshold = numbers.z;
  if (plan_->index == 0) threshold.fill(0.5F);
  FloatBatch ends;
  for_each_lane(lanes, [&](std::size_t i) { ends[i] = rays.far(i); });

  LaneSet stopped = 0;
  for (int depth = 0; lanes != 0; ++depth) {
    stage.tracer->find_nearest(rays, lanes, coherence);
    describe_hits(stage.geometry(), rays, differentials, lanes, layer_, stage.simd());
    lanes = 0;
    for_each_outfit(stage, layer_, [&](const Outfit& outfit, LaneSet group) {
      if (outfit.opaque || depth == most_layers) return;
      FloatBatch opacity;
      const TexturePoints& points = packed_.gather(stage, rays, layer_, group, plan_->dither);
      evaluate_opacity(*outfit.surface, points, opacity);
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
