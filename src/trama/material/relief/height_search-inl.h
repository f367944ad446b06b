// Relief mapping (Policarpo et al. 2005). A view ray is marched through the height field in even
// steps, and the hit is refined by bisection and a secant step. A light ray is marched to find the
// horizon, which gives a soft shadow.
//
// Each lane has its own level of detail and its own steps, so that its neighbours never change it.

#if defined(TRAMA_MATERIAL_RELIEF_HEIGHT_SEARCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_RELIEF_HEIGHT_SEARCH_INL_H
#undef TRAMA_MATERIAL_RELIEF_HEIGHT_SEARCH_INL_H
#else
#define TRAMA_MATERIAL_RELIEF_HEIGHT_SEARCH_INL_H
#endif

#include "trama/material/relief/relief_tables.h"
#include "trama/material/texel_choice-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

HWY_INLINE Int gather_words(const std::uint32_t* words, Int index) {
  return hn::GatherIndex(IntTag(), reinterpret_cast<const std::int32_t*>(words), index);
}

template <int first_bit, int bits>
HWY_INLINE Float bit_field(Int word) {
  return to_float(hn::And(hn::ShiftRight<first_bit>(word), ints((1 << bits) - 1)));
}

/// A place in the tile, in texels of the finest level from its top left corner.
struct Place {
  Float x;
  Float y;
};

/// One level of a height table in each lane. Heights in here are the table's bytes, 0...255.
class HeightField {
 public:
  HWY_INLINE HeightField(const HeightTable& table, Int level)
      : table_(table),
        first_(texel_index(table.levels, level, ints(0), ints(0))),
        row_length_(hn::Add(hn::Shr(ints(table.levels.width() - 1), level), ints(1))),
        side_(to_float(hn::Shl(ints(1), level))),
        per_side_(1.0F / side_),
        lowest_(gather(table.lowest.data(), level)),
        unit_(gather(table.range.data(), level) * (1 / 255.0F)) {}

  /// The index of the texel that holds a place, and the middle of that texel.
  HWY_INLINE Int texel(const Place& at, Place& middle) const {
    const Place in = wrapped(at);
    const Place cell{floor(in.x * per_side_), floor(in.y * per_side_)};
    middle = {(cell.x + 0.5F) * side_, (cell.y + 0.5F) * side_};
    return index(cell);
  }

  /// Where the ray from `view` through a place of the plane z = 0 first meets the heights.
  HWY_INLINE Place first_hit(const Place& start, const Float3& view) const {
    // Past 84 degrees the steps would stride over whole hills.
    constexpr float min_view_z = 0.1F;
    const Float per_z = reciprocal(max(view.z, min_view_z));
    const Place drift{view.x * per_z * unit_, -view.y * per_z * unit_};
    const Place bottom{mul_add(view.x * per_z, lowest_, start.x),
                       mul_add(-view.y * per_z, lowest_, start.y)};
    const Float travel = sqrt(square(drift.x) + square(drift.y)) * (255.0F * per_side_);
    // A ray that crosses less of a texel than this is not searched, and takes the middle height.
    constexpr float min_travel = 0.4F;
    const Mask moves = travel > min_travel;
    if (!any(moves)) return along(bottom, drift, 127.5F);

    // Linear search. The ray is `clear` above the heights at `high`, and `sunk` below them at
    // `low`. The steps add up to a little over 255, so that the last one is always below.
    const Float drop =
        255.01F / clamp(floor(travel * (1 / view_stride)) + 1.0F, 1.0F, max_view_steps);
    Float high = 255.0F;
    Float clear = high - height(along(bottom, drift, high));
    Float low = 0.0F;
    Float sunk = 0.0F;
    const auto probe = [&](Mask open, Float z) HWY_ATTR {
      const Float gap = z - height(along(bottom, drift, z));
      const Mask above = open & (gap > 0.0F);
      const Mask below = open & !above;
      high = select(above, z, high);
      clear = select(above, gap, clear);
      low = select(below, z, low);
      sunk = select(below, -gap, sunk);
      return above;
    };
    for (Mask open = moves & (clear > 0.0F); any(open);) open = probe(open, high - drop);
    // Bisection, while the interval spans more texels than `min_interval`.
    constexpr int bisections = 2;
    constexpr float min_interval = 0.75F;
    for (int halving = 0; halving < bisections; ++halving) {
      const Mask wide = moves & (clear > 0.0F) & ((high - low) * travel > 255 * min_interval);
      if (any(wide)) probe(wide, (high + low) * 0.5F);
    }

    // A secant step within the last interval.
    const Float z = mix(high, low, saturate(clear * reciprocal(clear + sunk + 1e-3F)));
    return along(bottom, drift, select(moves, z, 127.5F));
  }

  /// The height of a texel's middle.
  HWY_INLINE Float own_height(Int texel) const {
    return bit_field<0, 8>(gather_words(table_.quads.data(), texel));
  }

  /// The share of a light that reaches a texel's middle, in the `wanted` lanes. The edge of a
  /// shadow narrows towards the zenith, where the sine of the elevation changes slowly.
  HWY_INLINE Float lit_share(const Place& from, Float own, const Float3& light, float penumbra,
                             Mask wanted) const {
    const Float flat_squared = square(light.x) + square(light.y) + 1e-8F;
    const Float per_flat = inverse_sqrt(flat_squared);
    const Float edge = flat_squared * per_flat * penumbra;
    const Place heading{light.x * per_flat, -light.y * per_flat};
    // The search reaches to where the lowest ray of the penumbra has risen above everything. The
    // floor bounds that distance for a light on the horizon.
    constexpr float min_sine = 0.1F;
    const Float sine = clamp(light.z - edge, min_sine, 1.0F);
    const Float reach = (255.0F - own) * unit_ * sqrt(1.0F - square(sine)) * reciprocal(sine);
    // Nearer than a texel, the normal already tells of the slope.
    constexpr float nearest_texels = 1.25F;
    const Float nearest = side_ * nearest_texels;
    const Float span = reach - nearest;
    const Float steps =
        clamp(floor(span * per_side_ * (1 / light_stride)) + 1.0F, 1.0F, max_light_steps);
    // The last step stops short of the reach, where nothing can rise above the ray any more.
    constexpr float last_step_shortfall = 0.6F;
    const Float per_step = reciprocal(steps - last_step_shortfall);
    // One unit of allowance keeps the rounding of heights from casting shadows.
    const Float base = own + 1.0F;
    Float steepest = -1e6F;
    Mask open = wanted & (span > 0.0F);
    for (float k = 0; any(open); open = open & (steps > ++k)) {
      const Float t = per_step * k;
      // Steps lengthen with the distance, since far ridges cast wide penumbras.
      constexpr float quadratic_share = 0.7F;
      constexpr float linear_share = 0.3F;
      const Float distance =
          max(mul_add(span * t, mul_add(t, quadratic_share, linear_share), nearest), nearest);
      const Place at = along(from, heading, distance);
      const Float rise = (height(at) - base) * reciprocal(distance);
      steepest = select(table_.periodic ? open : open & within(at), max(steepest, rise), steepest);
    }
    // Compare the light with the sine of the horizon, through a smoothstep. A lane that took no
    // step gets a horizon far below any light.
    constexpr float min_slope = -10.0F;
    const Float slope = max(steepest * unit_, min_slope);
    const Float horizon = slope * inverse_sqrt(square(slope) + 1.0F);
    const Float t = saturate(mul_add(light.z - horizon, 0.5F * reciprocal(edge), 0.5F));
    return t * t * (3.0F - 2.0F * t);
  }

 private:
  /// Steps are about this many texels of their level long, until there would be too many.
  static constexpr float view_stride = 2;
  static constexpr float max_view_steps = 16;
  static constexpr float light_stride = 2;
  static constexpr float max_light_steps = 10;

  static HWY_INLINE Place along(const Place& from, const Place& step, Float count) {
    return {mul_add(step.x, count, from.x), mul_add(step.y, count, from.y)};
  }

  static HWY_INLINE Float wrapped(Float x, int size) {
    const auto period = static_cast<float>(size);
    // Selecting, unlike clamping, turns a NaN into a place inside the table on every target.
    const Float in = x - floor(x * (1 / period)) * period;
    return select((in >= 0.0F) & (in < period), in, 0.0F);
  }
  HWY_INLINE Place wrapped(const Place& at) const {
    return {wrapped(at.x, table_.levels.width()), wrapped(at.y, table_.levels.height())};
  }

  HWY_INLINE Mask within(const Place& at) const {
    const Float margin = side_ * 0.5F;
    return (min(at.x, at.y) >= margin) &
           (at.x + margin <= static_cast<float>(table_.levels.width())) &
           (at.y + margin <= static_cast<float>(table_.levels.height()));
  }

  HWY_INLINE Int index(const Place& cell) const {
    return hn::Add(hn::Add(hn::Mul(to_int(cell.y), row_length_), to_int(cell.x)), first_);
  }

  HWY_INLINE Float height(const Place& at) const {
    const Place in = wrapped(along(at, {side_, side_}, -0.5F));
    const Place scaled{in.x * per_side_, in.y * per_side_};
    const Place cell{floor(scaled.x), floor(scaled.y)};
    const Int quad = gather_words(table_.quads.data(), index(cell));
    const Float across = scaled.x - cell.x;
    return mix(mix(bit_field<0, 8>(quad), bit_field<8, 8>(quad), across),
               mix(bit_field<16, 8>(quad), bit_field<24, 8>(quad), across), scaled.y - cell.y);
  }

  const HeightTable& table_;
  Int first_;
  Int row_length_;
  Float side_;
  Float per_side_;
  Float lowest_;
  /// The height of one unit of a byte, in texels.
  Float unit_;
};

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
