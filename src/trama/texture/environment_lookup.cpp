// Look-ups in an environment map, and importance sampling of it by inverting tabulated CDFs.
#include "trama/texture/environment_tables.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/texture/environment_lookup.cpp"
#include <hwy/foreach_target.h>

#include "trama/texture/geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

struct MapPoint {
  Float u;
  Float v;
};

HWY_INLINE MapPoint map_point(const Environment& environment, const Float3& d) {
  return {fract(0.5F + environment.rotation_deg / 360 - turns_of(d.x, d.z)),
          2.0F * turns_of(sqrt(square(d.x) + square(d.z)), d.y)};
}

HWY_INLINE Int within(Float index, int size) {
  return hn::Min(hn::Max(to_int(index), ints(0)), ints(size - 1));
}

Float3 bilinear(const Image& image, const MapPoint& at) {
  const auto width = static_cast<float>(image.width());
  const Float x = at.u * width - 0.5F;
  const Float y = at.v * static_cast<float>(image.height()) - 0.5F;
  const Int left = within(select(x < 0.0F, width - 1, floor(x)), image.width());
  const Int right = within(select(x >= width - 1, Float(0.0F), floor(x) + 1.0F), image.width());
  const float* values = image.values().data();
  Float3 sum{};
  for (const float below : {0.0F, 1.0F}) {
    const Int row = hn::Mul(within(floor(y) + below, image.height()), ints(image.width()));
    const auto add = [&](Int column, Float weight) HWY_ATTR {
      const Int place = hn::Mul(hn::Add(row, column), ints(3));
      sum += Float3{gather(values, place), gather(values + 1, place), gather(values + 2, place)} *
             (weight * abs(1.0F - below - fract(y)));
    };
    add(left, 1.0F - fract(x));
    add(right, fract(x));
  }
  return sum;
}

void look_up_lanes(const Environment& environment, const Image& image, std::size_t count,
                   const Vec3Batch& directions, RgbBatch& values) {
  for (std::size_t i = 0; i < padded(count); i += lane_count) {
    store(bilinear(image, map_point(environment, load(directions, i))) * environment.intensity,
          values, i);
  }
}

void specular_lanes(const Environment& environment, std::size_t count, const Vec3Batch& mirrored,
                    const FloatBatch& roughness, RgbBatch& values) {
  const std::vector<Image>& maps = environment.map->prefiltered().specular;
  for (std::size_t i = 0; i < padded(count); i += lane_count) {
    const MapPoint at = map_point(environment, load(mirrored, i));
    const Float level = saturate(load(&roughness[i])) * static_cast<float>(maps.size());
    Float3 sum{};
    for (std::size_t k = 0; k <= maps.size(); ++k) {
      const Float weight = max(1.0F - abs(level - static_cast<float>(k)), 0.0F);
      if (!any(weight > 0.0F)) continue;
      sum += bilinear(k == 0 ? environment.map->image() : maps[k - 1], at) * weight;
    }
    store(sum * environment.intensity, values, i);
  }
}

/// The step, of a power of two, in which `chance` falls. `chance` becomes the place within it.
HWY_INLINE Int find_step(const float* before, Int first, int count, Float& chance) {
  Int at = first;
  for (int stride = count / 2; stride > 0; stride /= 2) {
    const Int next = hn::Add(at, ints(stride));
    at = select(gather(before, next) <= chance, next, at);
  }
  const Float start = gather(before, at);
  // The margin keeps rounding from moving a direction into the next cell, of another pdf.
  chance = clamp((chance - start) / max(gather(before + 1, at) - start, 1e-20F), 1e-3F, 0.999F);
  return hn::Sub(at, first);
}

void sample_lanes(const Environment& environment, std::size_t count, const Vec3Batch& random,
                  Vec3Batch& directions, FloatBatch& pdfs) {
  const EnvironmentDistribution& table = environment.map->distribution();
  for (std::size_t i = 0; i < padded(count); i += lane_count) {
    Float down = load(&random.y[i]);
    Float across = load(&random.x[i]);
    const Int row = find_step(table.rows_before.data(), ints(0), table.height, down);
    const Int column = find_step(table.cells_before.data(), hn::Mul(row, ints(table.width + 1)),
                                 table.width, across);
    // Uniform in sin^2(theta / 2) is uniform in solid angle, and keeps its precision at the pole.
    const Float top = to_float(row) * (0.25F / table.height);
    const Float fall = saturate(
        mix(square(sine_of_turns(top)), square(sine_of_turns(top + 0.25F / table.height)), down));
    const Float radius = 2.0F * sqrt(fall * (1.0F - fall));
    const Float turns =
        0.5F + environment.rotation_deg / 360 - (to_float(column) + across) * (1.0F / table.width);
    store({radius * sine_of_turns(turns), 1.0F - 2.0F * fall, radius * cosine_of_turns(turns)},
          directions, i);
    store(gather(table.pdfs.data(), hn::Add(hn::Mul(row, ints(table.width)), column)), &pdfs[i]);
  }
}

void pdf_lanes(const Environment& environment, std::size_t count, const Vec3Batch& directions,
               FloatBatch& pdfs) {
  const EnvironmentDistribution& table = environment.map->distribution();
  for (std::size_t i = 0; i < padded(count); i += lane_count) {
    const MapPoint at = map_point(environment, load(directions, i));
    const Int row = within(at.v * static_cast<float>(table.height), table.height);
    const Int column = within(at.u * static_cast<float>(table.width), table.width);
    store(gather(table.pdfs.data(), hn::Add(hn::Mul(row, ints(table.width)), column)), &pdfs[i]);
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(look_up_lanes);
HWY_EXPORT(specular_lanes);
HWY_EXPORT(sample_lanes);
HWY_EXPORT(pdf_lanes);

void radiance(const Environment& environment, std::size_t count, const Vec3Batch& directions,
              RgbBatch& values, SimdTarget simd) {
  const Image& image = environment.map->image();
  TRAMA_DISPATCH(look_up_lanes, simd)(environment, image, count, directions, values);
}

void sample(const Environment& environment, std::size_t count, const Vec3Batch& random,
            Vec3Batch& directions, FloatBatch& pdfs, SimdTarget simd) {
  TRAMA_DISPATCH(sample_lanes, simd)(environment, count, random, directions, pdfs);
}

void pdf(const Environment& environment, std::size_t count, const Vec3Batch& directions,
         FloatBatch& pdfs, SimdTarget simd) {
  TRAMA_DISPATCH(pdf_lanes, simd)(environment, count, directions, pdfs);
}

void diffuse_light(const Environment& environment, std::size_t count, const Vec3Batch& normals,
                   RgbBatch& values, SimdTarget simd) {
  const Image& image = environment.map->prefiltered().diffuse;
  TRAMA_DISPATCH(look_up_lanes, simd)(environment, image, count, normals, values);
}

void specular_light(const Environment& environment, std::size_t count, const Vec3Batch& mirrored,
                    const FloatBatch& roughness, RgbBatch& values, SimdTarget simd) {
  TRAMA_DISPATCH(specular_lanes, simd)(environment, count, mirrored, roughness, values);
}

}  // namespace trama
#endif
