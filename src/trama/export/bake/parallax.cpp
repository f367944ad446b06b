// Parallax occlusion mapping for the baker, in both directions: from a view to the texels that its
// rays meet, and from texels to where the view shows them.
#include "trama/export/bake/parallax.h"

#include "trama/fit/relief/photos.h"
#include "trama/material/relief/height_fields.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/export/bake/parallax.cpp"
#include <hwy/foreach_target.h>

#include "trama/material/relief/height_search-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

void follow_rays(const HeightTable& heights, ShadingPoints& points) {
  const HeightField field(heights, ints(0));
  const auto width = static_cast<float>(heights.levels.width());
  const auto height = static_cast<float>(heights.levels.height());
  for (std::size_t i = 0; i < points.count; i += lane_count) {
    const Place start{fract(load(&points.u[i])) * width, fract(load(&points.v[i])) * height};
    const Float3 view =
        select(first_lanes(points.count - i), load(points.view, i), broadcast({0, 0, 1}));
    Place middle{0.0F, 0.0F};
    field.texel(field.first_hit(start, view), middle);
    store(middle.x * (1 / width), &points.u[i]);
    store(middle.y * (1 / height), &points.v[i]);
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(follow_rays);

void Parallax::to_texels(ShadingPoints& points) const {
  HWY_DYNAMIC_DISPATCH(follow_rays)(table_, points);
}

FloatBatch Parallax::to_view(ShadingPoints& points) const {
  const int width = heights_.width();
  const int height = heights_.height();
  const ShadingPoints texels = points;
  FloatBatch shares{};
  for (std::size_t i = 0; i < points.count; ++i) {
    const auto rise = [&](int dx, int dy) {
      const int x = static_cast<int>(texels.u[i] * width) + dx;
      const int y = static_cast<int>(texels.v[i] * height) + dy;
      return width * height_at(heights_, x, y, table_.periodic);
    };
    const Vec2 shift = relief::parallax(points.view.get(i));
    points.u[i] += shift.x * rise(0, 0) / width;
    points.v[i] += shift.y * rise(0, 0) / height;
    const Vec2 slope = Vec2{rise(1, 0) - rise(-1, 0), rise(0, 1) - rise(0, -1)} / 2;
    const bool is_shown = table_.periodic || (std::min(points.u[i], points.v[i]) >= 0 &&
                                              std::max(points.u[i], points.v[i]) < 1);
    shares[i] = is_shown ? std::max(1 + dot(slope, shift), 0.0F) : 0;
  }
  ShadingPoints met = points;
  to_texels(met);
  for (std::size_t i = 0; i < points.count; ++i) {
    const Vec2 miss{std::remainder(met.u[i] - texels.u[i], 1.0F) * width,
                    std::remainder(met.v[i] - texels.v[i], 1.0F) * height};
    // The texel is occluded if the ray through its place in the view meets another one. The search
    // is good to about a texel, so the share fades out over the last texel before this distance.
    constexpr float occluded_distance = 2.5F;
    shares[i] *= saturate(occluded_distance - length(miss));
  }
  return shares;
}

}  // namespace trama
#endif
