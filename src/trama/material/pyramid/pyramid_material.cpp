// Shades the level-of-detail model of Ma et al. (2005). A value is one look-up in the FactorTable,
// decoded from sRGB, and faded towards the horizon beyond the measured lights.

#include "trama/material/pyramid/pyramid_material.h"

#include "trama/material/container/container.h"
#include "trama/material/factors/factor_file.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/material/pyramid/pyramid_material.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/factors/factor_lookup-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

void shade_pyramid(const FactorTable& table, const ShadingPoints& points,
                   std::span<const Vec3Batch> lights, std::span<RgbBatch> values, int rank_limit) {
  FactorLookup lookup(table, points, rank_limit);
  for (std::size_t l = 0; l < lights.size(); ++l) {
    FloatBatch fades{};
    for (std::size_t i = 0; i < points.count; i += lane_count) {
      const Float3 light = load(lights[l], i);
      const Mask lit = (light.z > 0.0F) & first_lanes(points.count - i);
      if (!any(lit) || !lookup.has_components()) {
        store(Float3{}, values[l], i);
        continue;
      }
      const BlendLanes blend = lookup.blend_light(light, lit);
      store(lookup.value(i, blend, lit), values[l], i);
      store(light_fade(light.z, blend), &fades[i]);
    }
    // The sRGB curve is a long chain of dependent instructions. In a loop of its own, the processor
    // can overlap the chains of several vectors.
    for (std::size_t i = 0; i < points.count; i += lane_count) {
      store(linear_color(load(values[l], i)) * load(&fades[i]), values[l], i);
    }
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(shade_pyramid);

PyramidMaterial::PyramidMaterial(MaterialInfo info, ByteReader factors)
    : info_(std::move(info)),
      table_(decode_factors(factors, factor_shape(info_, 1)), info_.lights, info_.views, 0) {
  const ByteView payload = factors.take(factors.remaining());
  stored_.assign(payload.begin(), payload.end());
}

MeasuredMaterialPtr PyramidMaterial::read(const ChunkReader& chunks, MaterialInfo info) {
  return std::make_shared<PyramidMaterial>(std::move(info), chunks.open("FACT"));
}

void PyramidMaterial::evaluate(const ShadingPoints& points, std::span<const Vec3Batch> lights,
                               std::span<RgbBatch> values, const ShadingOptions& options) const {
  TRAMA_DISPATCH(shade_pyramid, options.simd)(table_, points, lights, values,
                                              rank_limit(options.components));
}

std::vector<Finding> PyramidMaterial::describe() const {
  return {{"components", table_.describe_components()},
          {"levels of detail", std::to_string(table_.shape.levels.count())}};
}

void PyramidMaterial::write(ChunkWriter& chunks) const { chunks.add("FACT", stored_); }

}  // namespace trama
#endif
