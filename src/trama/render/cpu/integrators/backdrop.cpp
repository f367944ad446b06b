#include "trama/render/cpu/integrators/backdrop.h"

namespace trama::cpu {

void Backdrop::show(TraceContext& context, const RayBatch& batch, LaneSet lanes, RgbBatch& radiance,
                    FloatBatch* alpha) {
  if (lanes == 0) return;
  const CpuScene& prepared = *context.prepared;
  const Scene& scene = prepared.scene;
  const bool transparent = alpha != nullptr && scene.settings.transparent_background;
  if (transparent) {
    for_each_lane(lanes, [&](std::size_t i) { (*alpha)[i] = 0; });
  } else if (scene.environment.map && (scene.environment_is_visible || alpha == nullptr)) {
    Vec3Batch directions;
    RgbBatch sky;
    for (std::size_t i = 0; i < batch_size; ++i) directions.set(i, batch.rays.direction(i));
    trama::radiance(scene.environment, batch_size, directions, sky, prepared.simd());
    for_each_lane(lanes, [&](std::size_t i) { radiance.set(i, sky.get(i)); });
  } else if (lanes == all_lanes) {
    radiance.fill(scene.background);
  } else {
    for_each_lane(lanes, [&](std::size_t i) { radiance.set(i, scene.background); });
  }

  // The shadow catcher multiplies what lies behind it by the share of its light that arrives.
  if (!prepared.ground_height) return;
  ground_.lanes = meet_ground(batch.rays, lanes, *prepared.ground_height, scene.subject(), ground_,
                              prepared.simd());
  if (ground_.lanes == 0) return;
  ground_.on_floor = ground_.lanes;
  RgbBatch share;
  unshadowed_share(
      context.direct_light(ground_, batch.seeds, context.plan->lamps.size(), Coherence::coherent),
      ground_.points.normal, share, prepared.simd());
  for (std::size_t i = 0; i < batch_size; ++i) radiance.set(i, radiance.get(i) * share.get(i));
  if (!transparent) return;
  for_each_lane(ground_.lanes,
                [&](std::size_t i) { (*alpha)[i] = luminance(grey(1) - share.get(i)); });
}

}  // namespace trama::cpu
