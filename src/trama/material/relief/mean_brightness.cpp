// Estimates the mean colour of a whole relief for each pair of a light and a view, by quasi-Monte
// Carlo integration over the tile.
//
// Rays are traced once for each view, and shadows once for each texel that any of them hits. What
// remains for each pair of directions is arithmetic, with the lights side by side in the lanes.

#include "trama/material/relief/mean_brightness.h"

#include "trama/core/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/material/relief/mean_brightness.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/relief/relief_shading-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

using ByteTag = hn::Rebind<std::uint8_t, IntTag>;

/// Lanes of directions, the last one repeated past the end.
Float3 load_directions(std::span<const Vec3> directions, std::size_t first) {
  Vec3Batch batch;
  for (std::size_t i = 0; i < lane_count; ++i) {
    batch.set(i, directions[std::min(first + i, directions.size() - 1)]);
  }
  return load(batch, 0);
}

HWY_INLINE Rgb sum_colors(const Float3& a) {
  return {sum_lanes(a.x), sum_lanes(a.y), sum_lanes(a.z)};
}

void trace_view(const HeightTable& table, int level, Vec3 view, std::span<const float> xs,
                std::span<const float> ys, std::int32_t* hits) {
  const HeightField field(table, ints(level));
  for (std::size_t i = 0; i < xs.size(); i += lane_count) {
    Place middle{0.0F, 0.0F};
    store(field.texel(field.first_hit({load(&xs[i]), load(&ys[i])}, broadcast(view)), middle),
          hits + i);
  }
}

/// Fills `shares` as [texel][light], with rows of `stride` bytes.
void trace_shadows(const ReliefTables& tables, int level, std::span<const std::int32_t> texels,
                   std::span<const Vec3> lights, std::size_t stride, std::uint8_t* shares) {
  const Levels& levels = tables.heights.levels;
  const HeightField field(tables.heights, ints(level));
  for (std::size_t i = 0; i < texels.size(); i += lane_count) {
    FloatBatch xs;
    FloatBatch ys;
    Batch<std::int32_t> lanes;
    for (std::size_t k = 0; k < lane_count; ++k) {
      lanes[k] = texels[std::min(i + k, texels.size() - 1)];
      const int row = (lanes[k] - levels.offset(level)) / levels.width(level);
      xs[k] = ((lanes[k] - levels.offset(level)) % levels.width(level) + 0.5F) * (1 << level);
      ys[k] = (row + 0.5F) * (1 << level);
    }
    const Place middle{load(xs.data()), load(ys.data())};
    const Float own = field.own_height(load(lanes.data()));
    for (std::size_t l = 0; l < lights.size(); ++l) {
      const Float3 light = broadcast(lights[l]);
      const Float lit =
          field.lit_share(middle, own, light, tables.penumbra, first_lanes(lane_count));
      store(to_int(mul_add(lit * dusk(light), 255.0F, 0.5F)), lanes.data());
      for (std::size_t k = 0; k < std::min(lane_count, texels.size() - i); ++k) {
        shares[(i + k) * stride + l] = static_cast<std::uint8_t>(lanes[k]);
      }
    }
  }
}

/// Adds to the diffuse, ambient and gloss terms of one view, whose luminances are padded to whole
/// batches. `shares[i]` is the row of shadows of `hits[i]`.
void add_batch(const ReliefTables& tables, const std::int32_t* hits,
               const std::uint8_t* const* shares, std::span<const Vec3> lights, Vec3 view,
               std::array<MeanBrightness::Term, 3>& sums) {
  Vec3Batch normals;
  FloatBatch diffuse;
  FloatBatch specular;
  FloatBatch sharpness;
  FloatBatch cos_view;
  Float ambient = 0.0F;
  const Float3 weights = broadcast(luminance_weights);
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const ReliefTexel texel = read_texel(tables, load(hits + i));
    store(texel.normal, normals, i);
    store(dot(texel.diffuse, weights) * (1 / 255.0F), &diffuse[i]);
    store(dot(texel.specular, weights) * (1 / 255.0F), &specular[i]);
    store(reciprocal(texel.roughness), &sharpness[i]);
    store(dot(texel.normal, broadcast(view)), &cos_view[i]);
    ambient += dot(texel.ambient, weights);
    sums[0].tint += sum_colors(texel.diffuse);
    sums[1].tint += sum_colors(texel.ambient);
    sums[2].tint += sum_colors(texel.specular);
  }
  for (std::size_t l = 0; l < lights.size(); l += lane_count) {
    const Float3 light = load_directions(lights, l);
    const Float3 half = normalize(light + broadcast(view));
    Float matte_sum = 0.0F;
    Float gloss_sum = 0.0F;
    for (std::size_t i = 0; i < batch_size; ++i) {
      const Float lit = to_float(hn::PromoteTo(IntTag(), hn::LoadU(ByteTag(), shares[i] + l)));
      const Float3 normal = broadcast(normals.get(i));
      const Float cos_light = max(dot(normal, light), 0.0F);
      matte_sum += lit * cos_light * diffuse[i];
      gloss_sum +=
          lit * specular[i] * gloss_term(dot(normal, half), cos_light, cos_view[i], sharpness[i]);
    }
    const Float terms[3] = {matte_sum, ambient_term(light) * sum_lanes(ambient), gloss_sum};
    for (int k = 0; k < 3; ++k)
      store(load(&sums[k].luminances[l]) + terms[k], &sums[k].luminances[l]);
  }
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(trace_view);
HWY_EXPORT(trace_shadows);
HWY_EXPORT(add_batch);

namespace {

/// [view][ray]: the texel that each ray hits. Rays start on Roberts's R2 sequence, which does
/// not alias with the period of a weave as a regular grid would.
std::vector<std::int32_t> trace_views(const HeightTable& table, int level,
                                      std::span<const Vec3> views, std::size_t rays) {
  std::vector<float> xs(rays);
  std::vector<float> ys(rays);
  for (std::size_t i = 0; i < rays; ++i) {
    xs[i] = static_cast<float>(std::fmod(0.5 + 0.7548776662466927 * i, 1) * table.levels.width());
    ys[i] = static_cast<float>(std::fmod(0.5 + 0.5698402909980532 * i, 1) * table.levels.height());
  }
  std::vector<std::int32_t> hits(views.size() * rays);
  parallel_for(views.size(), [&](std::size_t v) {
    HWY_DYNAMIC_DISPATCH(trace_view)(table, level, views[v], xs, ys, &hits[v * rays]);
  });
  return hits;
}

}  // namespace

MeanBrightness mean_brightness(const ReliefTables& tables, int level, std::span<const Vec3> lights,
                               std::span<const Vec3> views) {
  const Levels& levels = tables.heights.levels;
  const auto whole_batches = [](std::size_t count) {
    return (count + batch_size - 1) / batch_size * batch_size;
  };
  // Trace the views. The counts trade noise against time, and the finest level gets more because
  // all others are matched to it.
  constexpr int rays_per_texel = 2;
  constexpr int min_rays = 256;
  constexpr int max_finest_rays = 8192;
  constexpr int max_coarse_rays = 4096;
  const std::size_t rays =
      whole_batches(std::clamp(rays_per_texel * levels.texel_count(level), min_rays,
                               level == 0 ? max_finest_rays : max_coarse_rays));
  const std::vector<std::int32_t> hits = trace_views(tables.heights, level, views, rays);

  // List the texels that were hit, and trace their shadows.
  std::vector<std::int32_t> rows(levels.texel_count(level), -1);
  for (const std::int32_t hit : hits) rows[hit - levels.offset(level)] = 0;
  std::vector<std::int32_t> texels;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows[i] < 0) continue;
    rows[i] = static_cast<std::int32_t>(texels.size());
    texels.push_back(static_cast<std::int32_t>(levels.offset(level) + i));
  }
  const std::size_t stride = whole_batches(lights.size());
  Bytes shares(texels.size() * stride);
  parallel_runs(texels.size(), 256, [&](std::size_t begin, std::size_t end) {
    HWY_DYNAMIC_DISPATCH(trace_shadows)(tables, level,
                                        std::span(texels).subspan(begin, end - begin), lights,
                                        stride, &shares[begin * stride]);
  });

  // Shade every hit under every light, and average.
  const MeanBrightness::Term empty{std::vector<float>(stride)};
  std::vector<std::array<MeanBrightness::Term, 3>> sums(views.size(), {empty, empty, empty});
  parallel_for(views.size(), [&](std::size_t v) {
    for (std::size_t first = v * rays; first < (v + 1) * rays; first += batch_size) {
      Batch<const std::uint8_t*> shadows;
      for (std::size_t i = 0; i < batch_size; ++i) {
        shadows[i] = &shares[rows[hits[first + i] - levels.offset(level)] * stride];
      }
      HWY_DYNAMIC_DISPATCH(add_batch)(tables, &hits[first], shadows.data(), lights, views[v],
                                      sums[v]);
    }
  });
  const auto mean = [&](std::size_t k) {
    MeanBrightness::Term term{{}, grey(1e-20F)};
    for (const auto& of_view : sums) {
      term.tint += of_view[k].tint;
      for (std::size_t l = 0; l < lights.size(); ++l)
        term.luminances.push_back(of_view[k].luminances[l] / rays);
    }
    term.tint = term.tint / luminance(term.tint);
    return term;
  };
  return {mean(0), mean(1), mean(2)};
}

}  // namespace trama
#endif
