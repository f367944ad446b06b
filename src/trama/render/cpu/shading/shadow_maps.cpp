// Shadow maps (Williams 1978): traces a depth picture from a light, and looks points up in it with
// percentage-closer filtering (Reeves, Salesin and Cook 1987) and an offset along the normal.
#include "trama/render/cpu/shading/shadow_maps.h"

#include "trama/render/cpu/buckets.h"
#include "trama/render/cpu/workers.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/render/cpu/shading/shadow_maps.cpp"
#include <hwy/foreach_target.h>

#include "trama/render/cpu/visibility/rays-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

/// The share of a square around (x, y), in texels, where nothing is nearer than `depth`.
HWY_INLINE Float lit_share(const Image& map, Float x, Float y, Float depth, float half_side) {
  const int taps = static_cast<int>(std::ceil(2 * half_side)) + 1;
  const Float last = map.width() - 1.0F;
  const auto overlap = [half_side](Float texel, Float center) HWY_ATTR {
    return max(min(texel + 1.0F, center + half_side) - max(texel, center - half_side), 0.0F);
  };
  Float lit;
  Float row = floor(y - half_side);
  for (int j = 0; j < taps; ++j, row += 1.0F) {
    const Int row_start = hn::Mul(to_int(clamp(row, 0.0F, last)), ints(map.width()));
    Float column = floor(x - half_side);
    for (int i = 0; i < taps; ++i, column += 1.0F) {
      const Int texel = hn::Add(row_start, to_int(clamp(column, 0.0F, last)));
      const Mask clear = gather(map.values().data(), texel) >= depth;
      lit += select(clear, overlap(column, x) * overlap(row, y), 0.0F);
    }
  }
  return lit * (0.25F / (half_side * half_side));
}

}  // namespace

/// Dims those of `lanes` that the view sees, and returns them.
LaneSet dim_by_view(const ShadowMap::View& view, const SceneSettings& settings,
                    const cpu::Hits& hits, LaneSet lanes, cpu::LampLight& light) {
  const Frame axes = camera_frame(view.camera);
  const bool parallel = view.camera.orthographic_height > 0;
  const float side = view.depth.width();
  const float span =
      parallel ? view.camera.orthographic_height : 2 * std::tan(radians(view.camera.fov_deg) / 2);
  LaneSet seen = 0;
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Float3 forward = -broadcast(axes.normal);
    const auto texel_at = [&](const Float3& point) HWY_ATTR {
      return (parallel ? Float(1.0F) : max(dot(point, forward), 1e-9F)) * (span / side);
    };
    const Float3 from_light = load(hits.origin, i) - broadcast(view.camera.position);
    const Float texel = texel_at(from_light);
    const Float off_axis = max(abs(dot(from_light, broadcast(axes.tangent))),
                               abs(dot(from_light, broadcast(axes.bitangent))));
    const Mask inside = mask_of(lanes, i) & (off_axis <= texel * (0.5001F * side));
    if (!any(inside)) continue;
    seen |= lanes_of(inside, i);

    // A slanted surface is moved out of its own shadow, by as much as the filter reaches.
    const Float3 normal = load(hits.points.normal, i);
    const Float sine = sqrt(max(1.0F - square(dot(normal, load(light.direction, i))), 0.0F));
    const Float tolerance = texel * settings.shadow_map_tolerance;
    const Float3 point =
        from_light + normal * (tolerance * sine * (settings.shadow_map_filter + 1));
    const Float per_texel = reciprocal(texel_at(point));
    const Float x = select(inside, dot(point, broadcast(axes.tangent)) * per_texel, 0.0F);
    const Float y = select(inside, dot(point, broadcast(axes.bitangent)) * per_texel, 0.0F);
    const Float share =
        lit_share(view.depth, side / 2 + x, side / 2 - y, dot(point, forward) - tolerance,
                  settings.shadow_map_filter + 0.5F);
    store(load(&light.arriving[i]) * select(inside, share, 1.0F), &light.arriving[i]);
    light.lit &= ~lanes_of(inside & (share <= 0.0F), i);
  }
  return seen;
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(dim_by_view);

void cpu::apply_shadow_map(const ShadowMap& map, const SceneSettings& settings, const Hits& hits,
                           LampLight& light, SimdTarget simd) {
  LaneSet left = light.lit;
  for (const ShadowMap::View& view : map.views) {
    if (left != 0) left &= ~TRAMA_DISPATCH(dim_by_view, simd)(view, settings, hits, left, light);
  }
}

ShadowMap cpu::trace_shadow_map(const CpuScene& prepared, const Light& light,
                                const Progress& progress) {
  const int side = prepared.scene.settings.shadow_map_size;
  const SamplePlan plan = plan_sample(prepared.scene, 0);
  const Buckets buckets(side, side);
  Workers workers;
  ShadowMap map;
  for (const Camera& camera : shadow_cameras(light, prepared.scene.subject())) {
    Image depth(side, side, 1, endless);
    const CameraRays rays = camera_rays(camera, side, side);
    const Vec3 forward = -camera_frame(camera).normal;
    const auto trace_bucket = [&](Worker& worker, std::size_t bucket) {
      RayBatch& batch = worker.batch;
      worker.context.begin(prepared, plan);
      buckets.for_each_block(bucket, [&](int left, int top) {
        make_camera_rays(rays, left, top, plan.jitter, 1, batch, prepared.simd());
        worker.context.caster.intersect(batch, all_lanes, Coherence::coherent,
                                        plan.bounces[0].opacity);
        buckets.for_each_pixel(left, top, [&](std::size_t i, int x, int y) {
          if (batch.rays.triangle(i) == no_hit) return;
          depth.at(x, y) = batch.rays.far(i) * dot(batch.rays.direction(i), forward);
        });
      });
    };
    workers.for_each(buckets.count(), trace_bucket, progress);
    map.views.push_back({camera, std::move(depth)});
  }
  return map;
}

}  // namespace trama
#endif
