#include "trama/render/cpu/shading/hit_shader.h"

namespace trama::cpu {

void HitShader::prepare(const CpuScene& prepared, const Surface& surface, const Rays& rays,
                        const Hits& hits, LaneSet lanes, Vec3 dither, RgbBatch& emission) {
  lanes_ = lanes;
  simd_ = prepared.simd();
  pack(hits.view, lanes, view_, simd_);
  shader_.prepare(surface, points_.gather(prepared, rays, hits, lanes, dither), view_,
                  prepared.shading);
  if (!shader_.emission(emission)) emission.fill({});
}

void HitShader::add_lamps(std::span<const LampLight> lights, RgbBatch& radiance) {
  if (directions_.size() < lights.size()) {
    directions_.resize(lights.size());
    values_.resize(lights.size());
  }
  std::size_t count = 0;
  for (const LampLight& light : lights) {
    if ((light.lit & lanes_) == 0) continue;
    Vec3Batch& directions = directions_[count++];
    directions = light.direction;
    // A zero direction spares the material its work for a point in shadow.
    for_each_lane(lanes_ & ~light.lit, [&](std::size_t i) { directions.set(i, {}); });
    pack(directions, lanes_, directions, simd_);
  }
  if (count == 0) return;
  shader_.evaluate(std::span(directions_).first(count), std::span(values_).first(count));

  count = 0;
  for (const LampLight& light : lights) {
    if ((light.lit & lanes_) == 0) continue;
    const RgbBatch& values = values_[count++];
    for_each_packed(lanes_, [&](std::size_t k, std::size_t i) {
      radiance.set(k, radiance.get(k) + values.get(k) * light.lamp->color * light.arriving[i]);
    });
  }
}

}  // namespace trama::cpu
