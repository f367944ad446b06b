// The SIMD loops of a SurfaceLayer: its shading frame, its texture coordinates, and the transforms
// of directions into and out of that frame.

#include "trama/material/surface/surface_layer.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/material/surface/surface_layer.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/surface/shading_frame-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

HWY_INLINE Axes frame_at(const SurfaceLayer& layer, std::size_t i) {
  return {load(layer.tangent, i), load(layer.bitangent, i), load(layer.normal, i)};
}

void orient_lanes(SurfaceLayer& layer, const UvBatch& uv, const Vec3Batch& normals,
                  const Vec3Batch& views, const FloatBatch* turns) {
  for (std::size_t i = 0; i < padded(layer.points.count); i += lane_count) {
    const auto mapped_axes = [&](const Float3& normal) HWY_ATTR {
      const Axes axes = tangent_axes(uv, i, normal);
      if (turns == nullptr) return axes;
      const Float cosine = cosine_of_turns(load(&(*turns)[i]));
      const Float sine = sine_of_turns(load(&(*turns)[i]));
      return Axes{axes.to_world({cosine, sine, 0.0F}), axes.to_world({-sine, cosine, 0.0F}),
                  normal};
    };
    const auto [axes, view] = shading_frame(load(normals, i), load(views, i), mapped_axes);
    store(axes.tangent, layer.tangent, i);
    store(axes.bitangent, layer.bitangent, i);
    store(axes.normal, layer.normal, i);
    store(view, layer.points.view, i);
  }
}

void place_lanes(ShadingPoints& placed, const TexturePoints& points, const UvBatch& uv,
                 float aspect) {
  for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
    store(footprint_in_tile_widths(footprint_of(points, uv, i), aspect), &placed.footprint[i]);
    store(load(&uv.u[i]), &placed.u[i]);
    store(load(&uv.v[i]), &placed.v[i]);
    store(load(points.dither, i), placed.dither, i);
  }
}

void to_local_lanes(const SurfaceLayer& layer, const Vec3Batch& world, Vec3Batch& local) {
  for (std::size_t i = 0; i < padded(layer.points.count); i += lane_count) {
    const Mask is_used = load(&layer.weight[i]) > 0.0F;
    store(select(is_used, frame_at(layer, i).to_local(load(world, i)), Float3{}), local, i);
  }
}

void to_world_lanes(const SurfaceLayer& layer, const Vec3Batch& local, Vec3Batch& world) {
  for (std::size_t i = 0; i < padded(layer.points.count); i += lane_count) {
    const Float3 direction = load(local, i);
    store(select(direction.z > 0.0F, frame_at(layer, i).to_world(direction), Float3{}), world, i);
  }
}

void mirror_lanes(const SurfaceLayer& layer, const FloatBatch* roughness, Vec3Batch& world) {
  for (std::size_t i = 0; i < padded(layer.points.count); i += lane_count) {
    const Float3 view = load(layer.points.view, i);
    const Float alpha = roughness != nullptr ? square(load(&(*roughness)[i])) : 0.0F;
    const Float smoothness = saturate(1.0F - alpha);
    const Float kept = smoothness * (sqrt(smoothness) + alpha);
    const Float3 local = normalize({-view.x * kept, -view.y * kept, mix(1.0F, view.z, kept)});
    store(frame_at(layer, i).to_world(local), world, i);
  }
}

void add_lanes(std::size_t count, const RgbBatch& values, const FloatBatch& weights,
               const RgbBatch* tint, RgbBatch& sums) {
  for (std::size_t i = 0; i < padded(count); i += lane_count) {
    const Float3 term = load(values, i) * load(&weights[i]);
    store(load(sums, i) + (tint != nullptr ? term * load(*tint, i) : term), sums, i);
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(orient_lanes);
HWY_EXPORT(place_lanes);
HWY_EXPORT(to_local_lanes);
HWY_EXPORT(to_world_lanes);
HWY_EXPORT(mirror_lanes);
HWY_EXPORT(add_lanes);

void SurfaceLayer::orient(const UvBatch& uv, const Vec3Batch& normals, const Vec3Batch& view,
                          const FloatBatch* turns) {
  TRAMA_DISPATCH(orient_lanes, simd)(*this, uv, normals, view, turns);
}

void SurfaceLayer::place(const TexturePoints& surface_points, const UvBatch& uv, float aspect) {
  TRAMA_DISPATCH(place_lanes, simd)(points, surface_points, uv, aspect);
}

void SurfaceLayer::to_local(const Vec3Batch& world, Vec3Batch& local) const {
  TRAMA_DISPATCH(to_local_lanes, simd)(*this, world, local);
}

void SurfaceLayer::to_world(const Vec3Batch& local, Vec3Batch& world) const {
  TRAMA_DISPATCH(to_world_lanes, simd)(*this, local, world);
}

void SurfaceLayer::mirror_view(const FloatBatch* roughness, Vec3Batch& world) const {
  TRAMA_DISPATCH(mirror_lanes, simd)(*this, roughness, world);
}

void SurfaceLayer::add(const RgbBatch& values, const FloatBatch& weights, const RgbBatch* tint,
                       RgbBatch& sums) const {
  TRAMA_DISPATCH(add_lanes, simd)(points.count, values, weights, tint, sums);
}

}  // namespace trama
#endif
