#include "trama/render/cpu/direct_shader.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/render/cpu/direct_shader.cpp"
#include <hwy/foreach_target.h>

#include "trama/render/cpu/rays-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

struct TileMaps {
  Float3 to_u;
  Float3 to_v;
  Float along_tangent = 1.0F;
  Float along_bitangent;
  Float handedness;
  Float aspect;
};

HWY_INLINE TileMaps fetch_tile_maps(const cpu::Stage& stage, const std::int32_t* parts, Mask used) {
  TileMaps lanes{};
  for (std::uint32_t left = lane_bits(used); left != 0;) {
    const std::int32_t part = parts[std::countr_zero(left)];
    const Mask same = equal(load(parts), part) & used;
    left &= ~lane_bits(same);
    const cpu::TileMap& map = stage.outfits[part].tiles;
    lanes = {select(same, broadcast(map.rows[0]), lanes.to_u),
             select(same, broadcast(map.rows[1]), lanes.to_v),
             select(same, map.x_axis.x, lanes.along_tangent),
             select(same, map.x_axis.y, lanes.along_bitangent),
             select(same, map.handedness, lanes.handedness),
             select(same, map.aspect, lanes.aspect)};
  }
  return lanes;
}

/// The squared length, in tile widths, of a step along the surface.
HWY_INLINE Float step_in_tiles(const TileMaps& map, const UvBatch& uv, const Vec3Batch& steps,
                               std::size_t i) {
  const Float3 step = load(steps, i);
  const Float du = dot(load(uv.u_gradient, i), step);
  const Float dv = dot(load(uv.v_gradient, i), step);
  return square(map.to_u.x * du + map.to_u.y * dv) +
         square((map.to_v.x * du + map.to_v.y * dv) * map.aspect);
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
void lay_points(const cpu::Stage& stage, const cpu::Hits& hits, cpu::LaneSet lanes,
                cpu::DirectShader& shader) {
  const TexturePoints& surface = hits.points;
  std::size_t count = 0;
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Mask used = mask_of(lanes, i);
    if (packed && !any(used)) continue;
    const Writer<packed> out{used, count};
    count += packed ? hn::CountTrue(FloatTag(), used) : lane_count;

    const TileMaps map = fetch_tile_maps(stage, &hits.part[i], used);
    const Float3 uv{load(&surface.uv.u[i]), load(&surface.uv.v[i]), 1.0F};
    out.put(dot(map.to_u, uv), shader.points.u);
    out.put(dot(map.to_v, uv), shader.points.v);
    const Float longer = max(step_in_tiles(map, surface.uv, surface.step_x, i),
                             step_in_tiles(map, surface.uv, surface.step_y, i));
    out.put(sqrt(min(longer, 1e12F)), shader.points.footprint);

    const Float3 normal = load(surface.normal, i);
    const Float3 raw_tangent = load(hits.tangent, i);
    const Float3 tangent = normalize(raw_tangent - normal * dot(raw_tangent, normal));
    const Float3 bitangent = cross(normal, tangent) * load(&hits.handedness[i]);
    const Float3 x = tangent * map.along_tangent + bitangent * map.along_bitangent;
    const Float3 y =
        (bitangent * map.along_tangent - tangent * map.along_bitangent) * map.handedness;
    const Float3 view = load(hits.view, i);
    const Float3 up{0.0F, 0.0F, 1.0F};
    out.put(select(used, {dot(view, x), dot(view, y), max(dot(view, normal), 1e-4F)}, up),
            shader.points.view);

    for (std::size_t l = 0; l < shader.shining.size(); ++l) {
      const cpu::LampLight& light = *shader.shining[l];
      const Mask lit = mask_of(lanes & light.lit, i);
      const Float3 direction = select(lit, load(light.direction, i), Float3{});
      out.put({dot(direction, x), dot(direction, y), dot(direction, normal)}, shader.directions[l]);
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

void shade_directly(const cpu::Stage& stage, const Material& material, const cpu::Hits& hits,
                    cpu::LaneSet lanes, cpu::DirectShader& shader, RgbBatch& radiance) {
  // Packing pays only where it saves a whole vector.
  const bool packed = std::popcount(lanes) + lane_count <= batch_size;
  (packed ? lay_points<true> : lay_points<false>)(stage, hits, lanes, shader);
  const std::size_t count = shader.shining.size();
  material.evaluate(shader.points, std::span(shader.directions).first(count),
                    std::span(shader.values).first(count), stage.shading);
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

void cpu::DirectShader::shade(const Stage& stage, const Material& material, const Hits& hits,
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
  TRAMA_DISPATCH(shade_directly, stage.simd())(stage, material, hits, lit, *this, radiance);
}

}  // namespace trama
#endif
