// Shades a relief by relief mapping (height_search-inl.h). The view ray finds a texel, whose
// Lambertian and Ward terms are shadowed by a search towards each light. The result is multiplied
// by a gain that is interpolated over lights and views. docs/relief.md gives the formula.

#include "trama/material/relief/relief_shading.h"

#include "trama/material/relief/direction_square.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/material/relief/relief_shading.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/relief/relief_shading-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

/// The cell of the direction square that holds a direction, and the place within it.
struct SquareCell {
  Int node;
  Float across;
  Float down;
};

HWY_INLINE SquareCell find_cell(const Float3& direction) {
  constexpr float half = (direction_square::side - 1) / 2.0F;
  const Float depth = max(1.0F - direction.z, 0.0F);
  const Float radius = min((sqrt(depth) + depth) * (half / direction_square::rim), half);
  const Float scale = radius * reciprocal(abs(direction.x) + abs(direction.y) + 1e-12F);
  const auto inside = [](Float x)
                          HWY_ATTR { return select(x > 0.0F, min(x, 2 * half - 1e-3F), 0.0F); };
  const Float a = inside(mul_add(direction.x + direction.y, scale, half));
  const Float b = inside(mul_add(direction.x - direction.y, scale, half));
  return {to_int(mul_add(floor(b), 1.0F * direction_square::side, floor(a))), fract(a), fract(b)};
}

/// Interpolates the square roots of the 16 gains around a pair of directions. `read(offset)` gives
/// the word so far after the first of them.
template <typename Read>
HWY_INLINE Float3 blend_gains(const Read& read, const SquareCell& view, const SquareCell& light) {
  const auto weight = [](const SquareCell& cell, int corner) HWY_ATTR {
    return (corner % 2 == 0 ? 1.0F - cell.across : cell.across) *
           (corner < 2 ? 1.0F - cell.down : cell.down);
  };
  const auto node = [](int corner) { return corner / 2 * direction_square::side + corner % 2; };
  Float3 root = broadcast({});
#pragma GCC unroll 16
  for (int k = 0; k < 16; ++k) {
    const Int word = read(node(k / 4) * direction_square::nodes + node(k % 4));
    root += Float3{bit_field<0, 10>(word), bit_field<10, 10>(word), bit_field<20, 10>(word)} *
            (weight(view, k / 4) * weight(light, k % 4));
  }
  return root * root * (relief_gain_peak / trama::square(1023));
}

/// `first` is where the view's cell starts in the table.
HWY_INLINE Float3 find_gain(const std::uint32_t* gains, Int first, const SquareCell& view,
                            const SquareCell& light) {
  const Int index = hn::Add(first, light.node);
  const std::int32_t common = hn::GetLane(index);
  // Neighbouring pixels mostly share their cell, and then need no gathers.
  if (hn::AllTrue(IntTag(), hn::Eq(index, ints(common)))) {
    return blend_gains(
        [&](int offset)
            HWY_ATTR { return ints(static_cast<std::int32_t>(gains[common + offset])); },
        view, light);
  }
  return blend_gains([&](int offset) HWY_ATTR { return gather_words(gains + offset, index); }, view,
                     light);
}

/// Moving a ray by up to half a texel, and taking the nearest, is bilinear filtering on average.
HWY_INLINE Int find_texel(const HeightField& field, const Levels& levels, Int level,
                          const ShadingPoints& points, std::size_t i, Place& middle) {
  const Float side = to_float(hn::Shl(ints(1), level));
  const Place start{mul_add(load(&points.dither.x[i]) - 0.5F, side,
                            fract(load(&points.u[i])) * (1.0F * levels.width())),
                    mul_add(load(&points.dither.y[i]) - 0.5F, side,
                            fract(load(&points.v[i])) * (1.0F * levels.height()))};
  // Unused lanes look straight down, which takes no steps.
  const Float3 view =
      select(first_lanes(points.count - i), load(points.view, i), broadcast({0, 0, 1}));
  return field.texel(field.first_hit(start, view), middle);
}

void shade(const ReliefTables& tables, std::span<const std::uint32_t> gains,
           const ShadingPoints& points, std::span<const Vec3Batch> lights,
           std::span<RgbBatch> values) {
  const Levels& levels = tables.heights.levels;
  for (std::size_t i = 0; i < points.count; i += lane_count) {
    // Once for all lights: find the texel that the view ray hits.
    const Mask used = first_lanes(points.count - i);
    const Int level = select(used, choose_level(levels, points, i), ints(0));
    const HeightField field(tables.heights, level);
    Place middle{0.0F, 0.0F};
    const Int index = find_texel(field, levels, level, points, i, middle);
    const ReliefTexel texel = read_texel(tables, index);
    const Float own = field.own_height(index);
    const Float3 view = load(points.view, i);
    const Float cos_view = dot(texel.normal, view);
    const Float sharpness = reciprocal(texel.roughness);
    const SquareCell view_cell = find_cell(view);
    const Int first_gain =
        hn::Mul(hn::Add(hn::Mul(level, ints(direction_square::nodes)), view_cell.node),
                ints(direction_square::nodes));

    // For each light: the shadow, the BRDF and the gain.
    for (std::size_t l = 0; l < lights.size(); ++l) {
      const Float3 light = load(lights[l], i);
      const Mask risen = used & (light.z > 0.0F);
      if (!any(risen)) {
        store(broadcast({}), values[l], i);
        continue;
      }
      const Float cos_light = max(dot(texel.normal, light), 0.0F);
      const Float lit = dusk(light) * field.lit_share(middle, own, light, tables.penumbra,
                                                      risen & (cos_light > 0.0F));
      const Float gloss =
          gloss_term(dot(texel.normal, normalize(light + view)), cos_light, cos_view, sharpness);
      Float3 value = texel.diffuse * (lit * cos_light) + texel.specular * (lit * gloss) +
                     texel.ambient * ambient_term(light);
      if (!gains.empty())
        value = value * find_gain(gains.data(), first_gain, view_cell, find_cell(light));
      store(value, values[l], i);
    }
  }
}

void find_lobes(const ReliefTables& tables, const ShadingPoints& points, ReliefLobes& lobes) {
  const Levels& levels = tables.heights.levels;
  const Float3 weights = broadcast(luminance_weights);
  for (std::size_t i = 0; i < points.count; i += lane_count) {
    const Int level = choose_level(levels, points, i);
    Place middle{0.0F, 0.0F};
    const ReliefTexel texel = read_texel(
        tables, find_texel(HeightField(tables.heights, level), levels, level, points, i, middle));
    // Highlights are few and bright, so they get more samples than their share of the energy. Some
    // samples always follow the cosine, which covers the rest of the hemisphere.
    constexpr float gloss_sampling_boost = 2.0F;
    constexpr float max_gloss_chance = 0.8F;
    const Float gloss = gloss_sampling_boost * dot(texel.specular, weights);
    store(texel.normal, lobes.normal, i);
    store(texel.roughness, &lobes.roughness[i]);
    store(min(gloss / (gloss + dot(texel.diffuse + texel.ambient, weights) + 1e-12F),
              max_gloss_chance),
          &lobes.share[i]);
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(shade);
HWY_EXPORT(find_lobes);

void shade_relief(const ReliefTables& tables, std::span<const std::uint32_t> gains,
                  const ShadingPoints& points, std::span<const Vec3Batch> lights,
                  std::span<RgbBatch> values, SimdTarget simd) {
  TRAMA_DISPATCH(shade, simd)(tables, gains, points, lights, values);
}

ReliefLobes find_relief_lobes(const ReliefTables& tables, const ShadingPoints& points,
                              SimdTarget simd) {
  ReliefLobes lobes;
  TRAMA_DISPATCH(find_lobes, simd)(tables, points, lobes);
  return lobes;
}

}  // namespace trama
#endif
