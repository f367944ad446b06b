// Turns ray hits into surface points: interpolates the corners' attributes, finds the gradients of
// the UVs, transfers the ray differentials to the surface (Igehy 1999), and chooses the origin from
// which further rays leave without hitting the same surface.
#include "trama/render/cpu/visibility/hits.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/render/cpu/visibility/hits.cpp"
#include <hwy/foreach_target.h>

#include "trama/render/cpu/visibility/rays-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {
namespace {

struct Corner {
  Float3 position;
  Float3 normal;
  Float3 tangent;
  Float u;
  Float v;
};

struct Triangles {
  Corner a;
  Corner b;
  Corner c;
  Float handedness;
  Int part = ints(0);
};

HWY_INLINE void take_corner(Mask mask, const Vertex& vertex, Corner& corner) {
  corner.position = select(mask, broadcast(vertex.position), corner.position);
  corner.normal = select(mask, broadcast(vertex.normal), corner.normal);
  corner.tangent = select(mask, broadcast(vertex.tangent), corner.tangent);
  corner.u = select(mask, vertex.u, corner.u);
  corner.v = select(mask, vertex.v, corner.v);
}

HWY_INLINE Corner spread_corner(const Vertex& vertex) {
  return {broadcast(vertex.position), broadcast(vertex.normal), broadcast(vertex.tangent), vertex.u,
          vertex.v};
}

/// Neighbouring rays meet few different triangles, so broadcasting each beats gathering. The first
/// goes to all lanes, which is often the end of it.
HWY_INLINE Triangles fetch_triangles(const Geometry& geometry, const std::int32_t* indices,
                                     Mask hit) {
  std::uint32_t left = lane_bits(hit);
  const auto next = [&](Mask& same) HWY_ATTR {
    const std::int32_t index = indices[std::countr_zero(left)];
    same = equal(load(indices), index);
    left &= ~lane_bits(same);
    return &geometry.triangles[index];
  };
  const Vertex* const vertices = geometry.vertices.data();
  Mask same = hit;
  const Triangle* triangle = next(same);
  Triangles lanes{spread_corner(vertices[triangle->corners[0]]),
                  spread_corner(vertices[triangle->corners[1]]),
                  spread_corner(vertices[triangle->corners[2]]),
                  vertices[triangle->corners[0]].handedness, ints(triangle->part)};
  while (left != 0) {
    triangle = next(same);
    take_corner(same, vertices[triangle->corners[0]], lanes.a);
    take_corner(same, vertices[triangle->corners[1]], lanes.b);
    take_corner(same, vertices[triangle->corners[2]], lanes.c);
    lanes.handedness = select(same, vertices[triangle->corners[0]].handedness, lanes.handedness);
    lanes.part = select(same, ints(triangle->part), lanes.part);
  }
  return lanes;
}

HWY_INLINE Float3 abs3(const Float3& a) { return {abs(a.x), abs(a.y), abs(a.z)}; }

/// What follows from the triangles alone, whichever rays meet them.
struct Faces {
  Float3 edge1;
  Float3 edge2;
  /// Of unit length, on the front.
  Float3 normal;
  Float3 u_gradient;
  Float3 v_gradient;
  /// How far rounding can put a point off the plane. It grows with the coordinates and the size.
  Float margin;
  /// False promises that the vertex normals equal `normal`, which saves their interpolation.
  bool are_curved = true;
};

HWY_INLINE Faces faces_of(const Triangles& t) {
  const Float3 edge1 = t.b.position - t.a.position;
  const Float3 edge2 = t.c.position - t.a.position;
  const Float3 area = cross(edge1, edge2);
  const Float per_area = inverse_sqrt(max(dot(area, area), 1e-36F));
  const Float3 normal = area * per_area;
  const Float3 w1_gradient = cross(edge2, normal) * per_area;
  const Float3 w2_gradient = cross(normal, edge1) * per_area;
  const Float3 extent = abs3(edge1) + abs3(edge2);
  return {edge1,
          edge2,
          normal,
          w1_gradient * (t.b.u - t.a.u) + w2_gradient * (t.c.u - t.a.u),
          w1_gradient * (t.b.v - t.a.v) + w2_gradient * (t.c.v - t.a.v),
          dot(abs3(normal), abs3(t.a.position) + extent) * 1e-6F +
              (extent.x + extent.y + extent.z) * 1e-7F};
}

/// Whether the corners' normals are all the triangle's own.
bool is_flat(const Geometry& geometry, std::int32_t triangle, const Faces& faces) {
  const Vec3 own{hn::GetLane(faces.normal.x.raw), hn::GetLane(faces.normal.y.raw),
                 hn::GetLane(faces.normal.z.raw)};
  const auto agrees = [&](int c) {
    const Vec3 off =
        trama::operator-(geometry.vertices[geometry.triangles[triangle].corners[c]].normal, own);
    return trama::dot(off, off) < 1e-12F;
  };
  return agrees(0) && agrees(1) && agrees(2);
}

/// From a point to the corner's tangent plane, if that lies above it (Hanika 2021). Rays that
/// leave from the blend of these are not stopped by the flat triangles around them.
HWY_INLINE Float3 lift(const Corner& corner, const Float3& point, Float side, Float weight) {
  const Float height = max(dot(corner.position - point, corner.normal) * side, 0.0F);
  return corner.normal * (height * side * weight);
}

HWY_INLINE void describe_lanes(const Triangles& t, const Faces& faces, const RayPacket& rays,
                               const cpu::Differentials& differentials, Mask hit, std::size_t i,
                               cpu::Hits& hits) {
  const Float w1 = load(&rays.weight1[i % packet_size]);
  const Float w2 = load(&rays.weight2[i % packet_size]);
  const Float w0 = 1.0F - w1 - w2;
  const Float3 position = t.a.position + faces.edge1 * w1 + faces.edge2 * w2;
  const Float3 view = -load(rays.direction, i);
  const Float facing = dot(faces.normal, view);
  const Mask backside = facing < 0.0F;
  const Float side = select(backside, -1.0F, 1.0F);
  const Float3 face = faces.normal * side;

  Float3 normal = face;
  Float3 origin = position;
  if (faces.are_curved) {
    normal = normalize(t.a.normal * w0 + t.b.normal * w1 + t.c.normal * w2) * side;
    origin += lift(t.a, position, side, w0) + lift(t.b, position, side, w1) +
              lift(t.c, position, side, w2);
  }
  // Lights are culled by this normal, so it must face the viewer. Materials have a stricter rule
  // of their own, in shading_frame().
  constexpr float min_cosine = 1e-3F;
  const Float shortfall = min_cosine - dot(normal, view);
  if (any(shortfall > 0.0F)) normal = normalize(normal + view * max(shortfall, 0.0F));

  hits.from_behind |= lanes_of(backside & hit, i);
  TexturePoints& points = hits.points;
  store(position, points.position, i);
  store(origin + face * faces.margin, hits.origin, i);
  store(normal, points.normal, i);
  store(select(backside, 1.0F, 0.0F), &points.backside[i]);
  store(view, hits.view, i);
  store(face, hits.face_normal, i);
  store(t.a.tangent * w0 + t.b.tangent * w1 + t.c.tangent * w2, hits.tangent, i);
  store(t.handedness * side, &hits.handedness[i]);
  store(t.part, &hits.part[i]);
  store(t.a.u + (t.b.u - t.a.u) * w1 + (t.c.u - t.a.u) * w2, &points.uv.u[i]);
  store(t.a.v + (t.b.v - t.a.v) * w1 + (t.c.v - t.a.v) * w2, &points.uv.v[i]);
  store(faces.u_gradient, points.uv.u_gradient, i);
  store(faces.v_gradient, points.uv.v_gradient, i);

  // A neighbouring ray, followed to the triangle's plane.
  const Float distance = select(hit, load(&rays.far[i % packet_size]), 0.0F);
  const Float3 slide = view * reciprocal(max(abs(facing), 1e-4F));
  HWY_UNROLL(2)
  for (int axis = 0; axis < 2; ++axis) {
    Float3 offset = load(differentials.direction[axis], i) * distance;
    if (differentials.origin_moves) offset += load(differentials.origin[axis], i);
    store(offset - slide * dot(offset, face), axis == 0 ? points.step_x : points.step_y, i);
  }
}

HWY_INLINE const std::int32_t* triangles_from(const Rays& rays, std::size_t i) {
  return &rays.packet(i).triangle[i % packet_size];
}

/// Whether the whole batch meets one triangle, as on a floor or a wall.
HWY_INLINE bool meets_one_triangle(const Rays& rays) {
  Mask same = first_lanes(lane_count);
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    same = same & equal(load(triangles_from(rays, i)), rays.triangle(0));
  }
  return all(same) && rays.triangle(0) != no_hit;
}

}  // namespace

void describe(const Geometry& geometry, const Rays& rays, const cpu::Differentials& differentials,
              LaneSet lanes, cpu::Hits& hits) {
  hits.lanes = hits.from_behind = 0;
  if (lanes == all_lanes && meets_one_triangle(rays)) {
    const Mask hit = first_lanes(lane_count);
    const Triangles triangle = fetch_triangles(geometry, triangles_from(rays, 0), hit);
    Faces face = faces_of(triangle);
    face.are_curved = !is_flat(geometry, rays.triangle(0), face);
    for (std::size_t i = 0; i < batch_size; i += lane_count) {
      describe_lanes(triangle, face, rays.packet(i), differentials, hit, i, hits);
    }
    hits.lanes = lanes;
    return;
  }
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Mask hit = mask_of(lanes, i) & !equal(load(triangles_from(rays, i)), no_hit);
    if (!any(hit)) continue;
    hits.lanes |= lanes_of(hit, i);
    const Triangles triangles = fetch_triangles(geometry, triangles_from(rays, i), hit);
    describe_lanes(triangles, faces_of(triangles), rays.packet(i), differentials, hit, i, hits);
  }
}

LaneSet meet_plane(const Rays& rays, LaneSet lanes, float height, float reach, cpu::Hits& hits) {
  LaneSet met = 0;
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Float3 origin = load(rays.packet(i).origin, i);
    const Float3 direction = load(rays.packet(i).direction, i);
    const Float distance = (origin.y - height) * reciprocal(max(-direction.y, 1e-9F));
    const Mask meets = mask_of(lanes, i) & (distance > 0.0F) & (distance < reach);
    met |= lanes_of(meets, i);
    Float3 position = origin + direction * select(meets, distance, 0.0F);
    position.y = height;
    store(position, hits.points.position, i);
    store({0.0F, 1.0F, 0.0F}, hits.points.normal, i);
    // From just below, so that what lies flat on the ground shades it.
    position.y = height - (std::abs(height) * 1e-6F + reach * 1e-9F);
    store(position, hits.origin, i);
  }
  return met;
}

LaneSet find_value(const cpu::IntBatch& values, std::int32_t value) {
  LaneSet lanes = 0;
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    lanes |= lanes_of(equal(load(&values[i]), value), i);
  }
  return lanes;
}

void pack_floats(const FloatBatch& from, LaneSet lanes, FloatBatch& to) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < batch_size; i += lane_count) {
    const Mask mask = mask_of(lanes, i);
    store(Float(hn::Compress(load(&from[i]).raw, mask)), &to[count]);
    count += hn::CountTrue(FloatTag(), mask);
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(describe);
HWY_EXPORT(meet_plane);
HWY_EXPORT(find_value);
HWY_EXPORT(pack_floats);

void cpu::describe_hits(const Geometry& geometry, const Rays& rays,
                        const Differentials& differentials, LaneSet lanes, Hits& hits,
                        SimdTarget simd) {
  TRAMA_DISPATCH(describe, simd)(geometry, rays, differentials, lanes, hits);
}

LaneSet cpu::meet_ground(const Rays& rays, LaneSet lanes, float height, const Bounds& subject,
                         Hits& hits, SimdTarget simd) {
  // Farther off than this many radii of the subject, no shadow of it is wide enough to be seen.
  constexpr float reach = 1e4F;
  return TRAMA_DISPATCH(meet_plane, simd)(rays, lanes, height, reach * subject.radius(), hits);
}

LaneSet cpu::lanes_with(const IntBatch& values, std::int32_t value, SimdTarget simd) {
  return TRAMA_DISPATCH(find_value, simd)(values, value);
}

void cpu::pack(const FloatBatch& from, LaneSet lanes, FloatBatch& to, SimdTarget simd) {
  TRAMA_DISPATCH(pack_floats, simd)(from, lanes, to);
}

void cpu::pack(const Vec3Batch& from, LaneSet lanes, Vec3Batch& to, SimdTarget simd) {
  pack(from.x, lanes, to.x, simd);
  pack(from.y, lanes, to.y, simd);
  pack(from.z, lanes, to.z, simd);
}

}  // namespace trama
#endif
