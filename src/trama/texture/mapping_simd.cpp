// UV, planar, cylindrical, spherical, box and triplanar mapping (Bier and Sloan 1986), on batches.
#include "trama/texture/mapping.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/texture/mapping_simd.cpp"
#include <hwy/foreach_target.h>

#include "trama/texture/geometry-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

using Shape = Mapping::Shape;

/// One texture coordinate and its gradient.
struct Coordinate {
  Float value;
  Float3 gradient{};
};

struct Coordinates {
  Coordinate u;
  Coordinate v;
};

HWY_INLINE Float3 local_position(const Placement& placement, const TexturePoints& points,
                                 std::size_t i) {
  return axes_of(placement.axes).to_local(load(points.position, i) - broadcast(placement.center)) *
         (1 / placement.size_m);
}

/// The outward normal, so that both sides of a sheet get the same coordinates.
HWY_INLINE Float3 local_normal(const Placement& placement, const TexturePoints& points,
                               std::size_t i) {
  return axes_of(placement.axes).to_local(load(points.normal, i)) * seen_side(points, i);
}

HWY_INLINE Coordinates on_plane(const Float3& p, const Float3& right, const Float3& down) {
  return {{dot(p, right) + 0.5F, right}, {dot(p, down) + 0.5F, down}};
}

/// `axis` names the side of the box, or is -1 for the one that the normal faces most.
HWY_INLINE Coordinates on_box(const Float3& p, const Float3& n, int axis) {
  // The margins keep a face at 45 degrees from flickering between two sides.
  const Mask is_x = axis < 0 ? abs(n.x) > max(abs(n.y), abs(n.z)) + 1e-4F : Float(axis == 0) > 0.0F;
  const Mask is_y = (!is_x) & (axis < 0 ? abs(n.y) > abs(n.z) + 1e-4F : Float(axis == 1) > 0.0F);
  const Float3 right = select(is_x, Float3{0.0F, 0.0F, -sign_of(n.x)},
                              Float3{select(is_y, Float(1.0F), sign_of(n.z)), 0.0F, 0.0F});
  const Float3 down = select(is_y, Float3{0.0F, 0.0F, sign_of(n.y)}, Float3{0.0F, -1.0F, 0.0F});
  return on_plane(p, right, down);
}

HWY_INLINE Coordinates on_round_shape(const Mapping& mapping, Float3 p, const Float3& n) {
  const bool is_sphere = mapping.shape == Shape::sphere;
  if (mapping.lookup == Mapping::Lookup::normal) {
    // The curvature is not known, so gradients are those of a round object through the point.
    const Float3 radial = normalize(Float3{n.x, 0.0F, n.z}) * norm({p.x, 0.0F, p.z});
    p = is_sphere ? n * norm(p) : Float3{radial.x, p.y, radial.z};
  }
  const Float radius_squared = max(square(p.x) + square(p.z), 1e-12F);
  const Coordinate around{turns_of(p.x, p.z) + 0.5F,
                          Float3{p.z, 0.0F, -p.x} * (0.5F / pi / radius_squared)};
  if (!is_sphere) return {around, {0.5F - p.y, {0.0F, -1.0F, 0.0F}}};
  const Float radius = sqrt(radius_squared);
  const Float3 southward{p.x * p.y / radius, -radius, p.z * p.y / radius};
  return {around,
          {2.0F * turns_of(radius, p.y), southward * (1 / pi / (radius_squared + square(p.y)))}};
}

HWY_INLINE Coordinates on_shape(const Mapping& mapping, const TexturePoints& points, int projection,
                                std::size_t i) {
  if (mapping.shape == Shape::uv || mapping.shape == Shape::second_uv) {
    const bool is_second = mapping.shape == Shape::second_uv && points.second_uv != nullptr;
    const UvBatch& uv = is_second ? *points.second_uv : points.uv;
    return {{load(&uv.u[i]), load(uv.u_gradient, i)}, {load(&uv.v[i]), load(uv.v_gradient, i)}};
  }
  const Placement& placement = mapping.placement;
  const Float3 p = local_position(placement, points, i);
  const Float3 n = local_normal(placement, points, i);
  Coordinates at{};
  if (mapping.shape == Shape::plane) {
    at = on_plane(p, broadcast({1, 0, 0}), broadcast({0, -1, 0}));
  } else if (mapping.shape == Shape::cylinder || mapping.shape == Shape::sphere) {
    at = on_round_shape(mapping, p, n);
  } else {
    at = on_box(p, n, mapping.shape == Shape::box ? -1 : projection);
  }
  at.u.gradient = axes_of(placement.axes).to_world(at.u.gradient) * (1 / placement.size_m);
  at.v.gradient = axes_of(placement.axes).to_world(at.v.gradient) * (1 / placement.size_m);
  return at;
}

HWY_INLINE Coordinate times_row(const Coordinates& at, Vec3 row) {
  return {mul_add(at.u.value, row.x, mul_add(at.v.value, row.y, row.z)),
          at.u.gradient * row.x + at.v.gradient * row.y};
}

HWY_INLINE Coordinates projected(const Coordinates& at, const Homography& map) {
  const Coordinate w = times_row(at, map.rows[2]);
  // Beyond the horizon, points stay far outside the image instead of coming round again.
  const Float scale = 1.0F / max(w.value, 1e-4F);
  const auto divided = [&](const Coordinate& a) HWY_ATTR {
    return Coordinate{a.value * scale, (a.gradient - w.gradient * (a.value * scale)) * scale};
  };
  return {divided(times_row(at, map.rows[0])), divided(times_row(at, map.rows[1]))};
}

void map_lanes(const Mapping& mapping, const TexturePoints& points, int projection,
               UvBatch& mapped) {
  const bool is_projective = mapping.homography != Homography{};
  const auto rows = matrix_rows(mapping.transform);
  for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
    Coordinates at = on_shape(mapping, points, projection, i);
    if (is_projective) at = projected(at, mapping.homography);
    const Coordinate u = times_row(at, rows[0]);
    const Coordinate v = times_row(at, rows[1]);
    store(u.value, &mapped.u[i]);
    store(v.value, &mapped.v[i]);
    store(u.gradient, mapped.u_gradient, i);
    store(v.gradient, mapped.v_gradient, i);
  }
}

HWY_INLINE Float triplanar_weight(const Float3& n, float sharpness, int axis) {
  const Float largest = max(max(abs(n.x), abs(n.y)), max(abs(n.z), 1e-10F));
  // Planes below this weight are dropped, so that most points read only one. A higher limit saves
  // more look-ups, and narrows the blend.
  constexpr float min_weight = 0.02F;
  const auto weight = [&](Float a) HWY_ATTR {
    return max(pow(abs(a) / largest, sharpness) - min_weight, 1e-20F);
  };
  const Float3 all{weight(n.x), weight(n.y), weight(n.z)};
  const Float share = (axis == 0 ? all.x : axis == 1 ? all.y : all.z) / (all.x + all.y + all.z);
  return select(share > 1e-10F, share, Float(0.0F));
}

bool weigh_lanes(const Mapping& mapping, const TexturePoints& points, int projection,
                 FloatBatch& weights) {
  bool is_used = false;
  for (std::size_t i = 0; i < padded(points.count); i += lane_count) {
    const Float3 n = local_normal(mapping.placement, points, i);
    Float weight = 1.0F;
    if (mapping.shape == Shape::triplanar) {
      weight = triplanar_weight(n, mapping.sharpness, projection);
    } else if (mapping.shape == Shape::plane) {
      const Float depth_m =
          abs(local_position(mapping.placement, points, i).z * mapping.placement.size_m);
      if (mapping.front_only) weight = select(n.z > 1e-3F, weight, Float(0.0F));
      if (mapping.reach_m > 0) weight = select(depth_m <= mapping.reach_m, weight, Float(0.0F));
    }
    store(weight, &weights[i]);
    if (i < points.count) is_used |= any((weight > 0.0F) & first_lanes(points.count - i));
  }
  return is_used;
}

}  // namespace
}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(map_lanes);
HWY_EXPORT(weigh_lanes);

void map_points(const Mapping& mapping, const TexturePoints& points, UvBatch& mapped,
                int projection) {
  TRAMA_DISPATCH(map_lanes, points.simd)(mapping, points, projection, mapped);
}

bool projection_weights(const Mapping& mapping, const TexturePoints& points, int projection,
                        FloatBatch& weights) {
  return TRAMA_DISPATCH(weigh_lanes, points.simd)(mapping, points, projection, weights);
}

}  // namespace trama
#endif
