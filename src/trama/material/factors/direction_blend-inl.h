// Interpolates between measured directions: DirectionGrid::blend() for a SIMD vector. A direction
// is projected stereographically to the unit disc, and gets the barycentric weights of the Delaunay
// triangle that holds it.

#if defined(TRAMA_MATERIAL_FACTORS_DIRECTION_BLEND_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_MATERIAL_FACTORS_DIRECTION_BLEND_INL_H
#undef TRAMA_MATERIAL_FACTORS_DIRECTION_BLEND_INL_H
#else
#define TRAMA_MATERIAL_FACTORS_DIRECTION_BLEND_INL_H
#endif

#include <bit>

#include "trama/capture/directions/direction_grid.h"
#include "trama/core/simd/rows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

struct BlendLanes {
  /// Each direction's index, times the stride that was asked for.
  Int offset[3];
  Float3 weight;
  /// The blend of the measured directions' cosines.
  Float cosine;
};

/// A PackedTriangle in each lane.
struct TriangleLanes {
  Float3 numbers[3];
  Int index[3];

  /// Where a point lies in its triangle: the weights, none below 0, and the lanes where it is
  /// inside.
  HWY_INLINE Mask locate(Float x, Float y, Float3& weight) const {
    const Float a = mul_add(x, numbers[0].x, mul_add(y, numbers[0].y, numbers[0].z));
    const Float b = mul_add(x, numbers[1].x, mul_add(y, numbers[1].y, numbers[1].z));
    const Float c = 1.0F - a - b;
    weight = {max(a, 0.0F), max(b, 0.0F), max(c, 0.0F)};
    const Float signed_c = hn::Xor(c.raw, hn::And(as_float(index[2]).raw, hn::SignBit(FloatTag())));
    // Rounding must not leave a point on an edge outside both of its triangles.
    constexpr float edge_tolerance = 1e-5F;
    return min(min(a, b), signed_c) >= -edge_tolerance;
  }
};

HWY_INLINE TriangleLanes in_all_lanes(const PackedTriangle& triangle) {
  const auto& [p, q, r] = triangle.rows;
  return {{broadcast(p.numbers), broadcast(q.numbers), broadcast(r.numbers)},
          {ints(p.index), ints(q.index), ints(r.index)}};
}

HWY_INLINE TriangleLanes in_each_lane(const PackedTriangle* const* triangles) {
  const auto row = [&](int k) HWY_ATTR {
    return load_rows([&](std::size_t lane) { return &triangles[lane]->rows[k]; });
  };
  const auto numbers = [](const FourWords& words) HWY_ATTR {
    return Float3{as_float(words.word[0]), as_float(words.word[1]), as_float(words.word[2])};
  };
  const FourWords p = row(0);
  const FourWords q = row(1);
  const FourWords r = row(2);
  return {{numbers(p), numbers(q), numbers(r)}, {p.word[3], q.word[3], r.word[3]}};
}

/// Gives each lane its triangle: the grid's guess, or else a search. `hint` is left at one of them.
HWY_INLINE TriangleLanes find_triangles(const DirectionGrid& grid, Float x, Float y, Mask wanted,
                                        const PackedTriangle*& hint) {
  constexpr int side = DirectionGrid::guess_side;
  const auto along = [](Float place) HWY_ATTR {
    return hn::And(nearest_int(mul_add(place, side / 2.0F, side / 2.0F - 0.5F)), ints(side - 1));
  };
  std::int32_t cells[lane_count];
  store(hn::Add(hn::Mul(along(y), ints(side)), along(x)), cells);
  const PackedTriangle* each[lane_count];
  HWY_UNROLL(16)
  for (std::size_t lane = 0; lane < lane_count; ++lane)
    each[lane] = &grid.packed()[grid.guesses()[cells[lane]]];
  TriangleLanes lanes = in_each_lane(each);
  hint = each[31 - std::countl_zero(lane_bits(wanted))];

  Float3 weight{};
  float xs[lane_count];
  float ys[lane_count];
  store(x, xs);
  store(y, ys);
  for (Mask wrong = hn::AndNot(lanes.locate(x, y, weight), wanted); any(wrong);) {
    const int lane = std::countr_zero(lane_bits(wrong));
    const TriangleLanes found =
        in_all_lanes(grid.packed()[&grid.find({xs[lane], ys[lane]}) - grid.triangles().data()]);
    // That lane takes it even if rounding put it just outside.
    const Mask takes = wrong & (found.locate(x, y, weight) | first_lanes(lane + 1));
    HWY_UNROLL(3)
    for (int k = 0; k < 3; ++k) {
      lanes.numbers[k] = select(takes, found.numbers[k], lanes.numbers[k]);
      lanes.index[k] = select(takes, found.index[k], lanes.index[k]);
    }
    wrong = hn::AndNot(takes, wrong);
  }
  return lanes;
}

/// On a flat surface, neighbouring points mostly share a triangle, so `hint` is tried first if it
/// is set. Lanes outside `wanted`, which must not be empty, get valid offsets and finite weights.
HWY_INLINE BlendLanes blend_directions(const DirectionGrid& grid, const Float3& direction,
                                       Mask wanted, std::int32_t stride,
                                       const PackedTriangle*& hint) {
  const Float scale = reciprocal(1.0F + max(direction.z, 0.0F));
  const Float x = direction.x * scale;
  const Float y = direction.y * scale;
  if (hint == nullptr) hint = &grid.guess({hn::GetLane(x.raw), hn::GetLane(y.raw)});
  TriangleLanes triangles = in_all_lanes(*hint);
  Float3 weight{};
  if (any(hn::AndNot(triangles.locate(x, y, weight), wanted))) {
    triangles = find_triangles(grid, x, y, wanted, hint);
    triangles.locate(x, y, weight);
  }
  weight = select(wanted, weight, {1.0F, 0.0F, 0.0F});
  weight = weight * reciprocal(weight.x + weight.y + weight.z);
  const auto offset = [&](Int index) HWY_ATTR { return hn::Mul(index, ints(stride)); };
  const Int third = hn::Xor(triangles.index[2], hn::BroadcastSignBit(triangles.index[2]));
  return {{offset(triangles.index[0]), offset(triangles.index[1]), offset(third)},
          weight,
          dot(weight, triangles.numbers[2])};
}

/// As DirectionGrid::light_fade.
HWY_INLINE Float light_fade(Float cos_light, const BlendLanes& blend) {
  return saturate(cos_light * reciprocal(max(blend.cosine, 1e-6F)));
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
