// Angles and tangent frames on SIMD lanes.
#if defined(TRAMA_TEXTURE_GEOMETRY_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TRAMA_TEXTURE_GEOMETRY_INL_H
#undef TRAMA_TEXTURE_GEOMETRY_INL_H
#else
#define TRAMA_TEXTURE_GEOMETRY_INL_H
#endif

#include "trama/core/simd/lanes-inl.h"
#include "trama/texture/texture_points.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

/// -1 below zero, and otherwise 1.
HWY_INLINE Float sign_of(Float a) { return select(a < 0.0F, Float(-1.0F), Float(1.0F)); }
HWY_INLINE Float norm(const Float3& a) { return sqrt(dot(a, a)); }
HWY_INLINE Float smooth(Float t) { return t * t * (3.0F - 2.0F * t); }

/// atan2(y, x) in turns, to within 1e-7 (Abramowitz and Stegun 4.4.49). It is 0 at the origin.
HWY_INLINE Float turns_of(Float y, Float x) {
  const Float t = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-30F);
  const Float t2 = t * t;
  Float p = 0.0028662257F;
  for (const float term : {-0.0161657367F, 0.0429096138F, -0.0752896400F, 0.1065626393F,
                           -0.1420889944F, 0.1999355085F, -0.3333314528F, 1.0F}) {
    p = mul_add(p, t2, term);
  }
  Float turns = p * t * (0.5F / pi);
  turns = select(abs(y) > abs(x), 0.25F - turns, turns);
  return select(x < 0.0F, 0.5F - turns, turns) * sign_of(y);
}

/// sin(2 pi turns), to within 2e-7.
HWY_INLINE Float sine_of_turns(Float turns) {
  // A triangle wave folds the angle into the half turn around zero, where the series is short.
  const Float x = (0.25F - abs(fract(turns + 0.25F) - 0.5F)) * (2 * pi);
  Float p = -1.0F / 39916800;
  for (const float term : {1.0F / 362880, -1.0F / 5040, 1.0F / 120, -1.0F / 6, 1.0F}) {
    p = mul_add(p, x * x, term);
  }
  return p * x;
}
HWY_INLINE Float cosine_of_turns(Float turns) { return sine_of_turns(turns + 0.25F); }

/// Three orthonormal axes in each lane.
struct Axes {
  Float3 tangent;
  Float3 bitangent;
  Float3 normal;

  HWY_INLINE Float3 to_local(const Float3& a) const {
    return {dot(a, tangent), dot(a, bitangent), dot(a, normal)};
  }
  HWY_INLINE Float3 to_world(const Float3& a) const {
    return tangent * a.x + bitangent * a.y + normal * a.z;
  }
};

HWY_INLINE Axes axes_of(const Frame& frame) {
  return {broadcast(frame.tangent), broadcast(frame.bitangent), broadcast(frame.normal)};
}

/// As Frame::around().
HWY_INLINE Axes axes_around(const Float3& n) {
  const Float sign = sign_of(n.z);
  const Float a = -reciprocal(sign + n.z);
  const Float b = n.x * n.y * a;
  return {{1.0F + sign * n.x * n.x * a, sign * b, -sign * n.x}, {b, sign + n.y * n.y * a, -n.y}, n};
}

/// Axes whose tangent points to +u and whose bitangent points to the side of -v. They are
/// left-handed where the coordinates are mirrored, and arbitrary where there are none.
HWY_INLINE Axes tangent_axes(const UvBatch& uv, std::size_t i, const Float3& normal) {
  const Float3 level_v = cross(load(uv.v_gradient, i), normal);
  const Float3 along = normalize(level_v);
  Axes axes{along * sign_of(dot(level_v, load(uv.u_gradient, i))), cross(along, normal), normal};
  const Mask unknown = dot(level_v, level_v) < 1e-20F;
  if (any(unknown)) {
    const Axes fallback = axes_around(normal);
    axes.tangent = select(unknown, fallback.tangent, axes.tangent);
    axes.bitangent = select(unknown, fallback.bitangent, axes.bitangent);
  }
  return axes;
}

/// 1 where the front of the surface is seen, and -1 where its back is.
HWY_INLINE Float seen_side(const TexturePoints& points, std::size_t i) {
  return 1.0F - 2.0F * load(&points.backside[i]);
}

/// The longer of a pixel's two steps along the surface.
HWY_INLINE Float pixel_size_m(const TexturePoints& points, std::size_t i) {
  return max(norm(load(points.step_x, i)), norm(load(points.step_y, i)));
}

/// A pixel's footprint in texture coordinates: the parallelogram of its two steps.
struct Footprint {
  Float du_dx;
  Float dv_dx;
  Float du_dy;
  Float dv_dy;

  /// The sides of the upright box that spreads as widely.
  HWY_INLINE Float width() const { return sqrt(square(du_dx) + square(du_dy)); }
  HWY_INLINE Float height() const { return sqrt(square(dv_dx) + square(dv_dy)); }
};

HWY_INLINE Footprint footprint_of(const TexturePoints& points, const UvBatch& uv, std::size_t i) {
  const Float3 step_x = load(points.step_x, i);
  const Float3 step_y = load(points.step_y, i);
  const Float3 u_gradient = load(uv.u_gradient, i);
  const Float3 v_gradient = load(uv.v_gradient, i);
  // Near a horizon the steps have no bound, and their squares must stay finite.
  const auto along = [](const Float3& a, const Float3& b)
                         HWY_ATTR { return clamp(dot(a, b), -1e6F, 1e6F); };
  return {along(u_gradient, step_x), along(v_gradient, step_x), along(u_gradient, step_y),
          along(v_gradient, step_y)};
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
