// Shades a measured material that lies straight on a mesh's UVs. In one pass over the hits it maps
// them into the material's tiles and frame, and packs them; one call then evaluates all lamps.
#include "trama/render/cpu/shading/direct_shader.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/render/cpu/shading/direct_shader.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/surface/shading_frame-inl.h"
#include "trama/render/cpu/visibility/rays-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

struct DirectMappings {
  Float3 to_u;
  Float3 to_v;
  Float along_tangent = 1.0F;
  Float along_bitangent;
  Float handedness;
  Float aspect;
};

HWY_INLINE DirectMappings fetch_mappings(const cpu::CpuScene& prepared, const std::int32_t* parts,
                                         Mask used) {
  DirectMappings lanes{};
  for (std::uint32_t left = lane_bits(used); left != 0;) {
    const std::int32_t part = parts[std::countr_zero(left)];
    const Mask same = equal(load(parts), part) & used;
    left &= ~lane_bits(same);
    const DirectMapping& map = prepared.bindings[part].mapping;
    lanes = {select(same, broadcast(map.rows[0]), lanes.to_u),
             select(same, broadcast(map.rows[1]), lanes.to_v),
             select(same, map.x_axis.x, lanes.along_tangent),
             select(same, map.x_axis.y, lanes.along_bitangent),
             select(same, map.handedness, lanes.handedness),
             select(same, map.aspect, lanes.aspect)};
  }
  return lanes;
}

/// A footprint in the mesh's UVs, as one in the material's tiles.
HWY_INLINE Footprint in_tiles(const DirectMappings& map, const Footprint& mesh) {
  return {map.to_u.x * mesh.du_dx + map.to_u.y * mesh.dv_dx,
          map.to_v.x * mesh.du_dx + map.to_v.y * mesh.dv_dx,
          map.to_u.x * mesh.du_dy + map.to_u.y * mesh.dv_dy,
          map.to_v.x * mesh.du_dy + map.to_v.y * mesh.dv_dy};
}

/// The mesh's interpolated tangent frame around `normal`, turned as the material is.
HWY_INLINE Axes material_axes(const DirectMappings& map, const cpu::Hits& hits, std::size_t i,
                              const Float3& normal) {
  const Float3 raw_tangent = load(hits.tangent, i);
  const Float3 tangent = normalize(raw_tangent - normal * dot(raw_tangent, normal));
  const Float3 bitangent = cross(normal, tangent) * load(&hits.handedness[i]);
  return {tangent * map.along_tangent + bitangent * map.along_bitangent,
          (bitangent * map.along_tangent - tangent * map.along_bitangent) * map.handedness, normal};
}

/// Writes vectors of lanes one after another, whole or only the lanes in use.
template <bool packed>
struct Writer {
  Mask used;
  std::size_t at;

  HWY_INLINE void put(Float value, FloatBatch& to) const {
    store(packed ? Float(hn::Compress(value.raw, used)) : value, &to[at]);
  }
  HWY_INLINE void put(const Float3& value, Vec3Batch& to) const {
    put(value.x, to.x);
    put(value.y, to.y);
    put(value.z, to.z);
  }
};

template <bool packed>
void lay_points(const cpu::CpuScene& prepared, const cpu::Hits& hits, LaneSet lanes,
                cpu::DirectShader& shader) {
  const TexturePoints& surface = hits.points;
  std::size_t count = 0;
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Mask used = mask_of(lanes, i);
    if (packed && !any(used)) continue;
    const Writer<packed> out{used, count};
    count += packed ? hn::CountTrue(FloatTag(), used) : lane_count;

    const DirectMappings map = fetch_mappings(prepared, &hits.part[i], used);
    const Float3 uv{load(&surface.uv.u[i]), load(&surface.uv.v[i]), 1.0F};
    out.put(dot(map.to_u, uv), shader.points.u);
    out.put(dot(map.to_v, uv), shader.points.v);
    const Footprint steps = in_tiles(map, footprint_of(surface, surface.uv, i));
    out.put(footprint_in_tile_widths(steps, map.aspect), shader.points.footprint);

    const ShadingFrame frame = shading_frame(
        load(surface.normal, i), load(hits.view, i),
        [&](const Float3& normal) HWY_ATTR { return material_axes(map, hits, i, normal); });
    out.put(select(used, frame.view, Float3{0.0F, 0.0F, 1.0F}), shader.points.view);

    for (std::size_t l = 0; l < shader.shining.size(); ++l) {
      const cpu::LampLight& light = *shader.shining[l];
      const Mask lit = mask_of(lanes & light.lit, i);
      const Float3 direction = select(lit, load(light.direction, i), Float3{});
      out.put(frame.axes.to_local(direction), shader.directions[l]);
      out.put(select(lit, load(&light.arriving[i]), 0.0F), shader.strengths[l]);
    }
  }
  shader.points.count = count;
}

HWY_INLINE Float3 reflected(const cpu::DirectShader& shader, std::size_t i) {
  Float3 sum{};
  for (std::size_t l = 0; l < shader.shining.size(); ++l) {
    sum += load(shader.values[l], i) * broadcast(shader.shining[l]->lamp->color) *
           load(&shader.strengths[l][i]);
  }
  return sum;
}

}  // namespace

void shade_directly(const cpu::CpuScene& prepared, const Material& material, const cpu::Hits& hits,
                    LaneSet lanes, cpu::DirectShader& shader, RgbBatch& radiance) {
  // Packing pays only where it saves a whole vector.
  const bool packed = std::popcount(lanes) + lane_count <= batch_size;
  (packed ? lay_points<true> : lay_points<false>)(prepared, hits, lanes, shader);
  const std::size_t count = shader.shining.size();
  material.evaluate(shader.points, std::span(shader.directions).first(count),
                    std::span(shader.values).first(count), prepared.shading);
  if (!packed) {
    for (std::size_t i = 0; i < batch_size; i += lane_count) {
      store(load(radiance, i) + reflected(shader, i), radiance, i);
    }
    return;
  }
  RgbBatch sums;
  for (std::size_t i = 0; i < shader.points.count; i += lane_count) {
    store(reflected(shader, i), sums, i);
  }
  cpu::for_each_packed(lanes, [&](std::size_t k, std::size_t i) {
    radiance.set(i, trama::operator+(radiance.get(i), sums.get(k)));
  });
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(shade_directly);

void cpu::DirectShader::shade(const CpuScene& prepared, const Material& material, const Hits& hits,
                              LaneSet lanes, std::span<const LampLight> lights, Vec3 dither,
                              RgbBatch& radiance) {
  shining.clear();
  LaneSet lit = 0;
  for (const LampLight& light : lights) {
    if ((light.lit & lanes) != 0) shining.push_back(&light);
    lit |= light.lit & lanes;
  }
  if (lit == 0) return;
  if (values.size() < lights.size()) {
    directions.resize(lights.size());
    strengths.resize(lights.size());
    values.resize(lights.size());
  }
  if (points.dither.get(0) != dither) points.dither.fill(dither);
  TRAMA_DISPATCH(shade_directly, prepared.simd())(prepared, material, hits, lit, *this, radiance);
}

}  // namespace trama
#endif
