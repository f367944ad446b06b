// UV, planar, cylindrical, spherical, box and triplanar mapping, as texture/mapping_simd.cpp has
// them. GLSL ES 3.00.
#ifndef MAPPING_GLSL
#define MAPPING_GLSL

#include "../common.glsl"
#include "../vectors.glsl"

struct Mapping {
  int shape;
  bool by_normal;
  bool front_only;
  vec3 center;
  // The placement's units in a metre.
  float per_metre;
  mat3 axes;
  float sharpness;
  float reach_m;
  // The columns of both are the rows that the C++ has.
  mat3 homography;
  mat2x3 transform;
};

// Texture coordinates, and the gradients of u and v.
struct Coordinates {
  vec2 uv;
  mat2x3 gradients;
};

struct Mapped {
  Coordinates at;
  // The projection's share of the point.
  float share;
  // The point in the placement's space, and the number of its units in a metre.
  vec3 local;
  float per_metre;
};

// atan(y, x) in turns, to within 1e-7, which a device's own need not reach (Abramowitz and Stegun
// 4.4.49). It is 0 at the origin.
float turns_of(float y, float x) {
  float t = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-30);
  float s = t * t;
  float high = ((0.0028662257 * s - 0.0161657367) * s + 0.0429096138) * s - 0.07528964;
  float series = (((high * s + 0.1065626393) * s - 0.1420889944) * s + 0.1999355085) * s;
  float turns = ((series - 0.3333314528) * s + 1.0) * t * (0.5 / pi);
  if (abs(y) > abs(x)) turns = 0.25 - turns;
  return (x < 0.0 ? 0.5 - turns : turns) * sign_of(y);
}

float sine_of_turns(float turns) { return sin(2.0 * pi * (turns - round(turns))); }
float cosine_of_turns(float turns) { return sine_of_turns(turns + 0.25); }

// The coordinates on the side of a box that is perpendicular to `axis`.
Coordinates on_box(vec3 p, vec3 n, int axis) {
  vec3 right = axis == 0 ? vec3(0, 0, -sign_of(n.x)) : vec3(axis == 1 ? 1.0 : sign_of(n.z), 0, 0);
  mat2x3 axes = mat2x3(right, axis == 1 ? vec3(0, 0, sign_of(n.y)) : vec3(0, -1, 0));
  return Coordinates(p * axes + 0.5, axes);
}

// The margins keep a face at 45 degrees from flickering between two sides.
int nearest_axis(vec3 n) {
  vec3 size = abs(n);
  return size.x > max(size.y, size.z) + 1e-4 ? 0 : size.y > size.z + 1e-4 ? 1 : 2;
}

Coordinates on_round_shape(vec3 p, vec3 n, bool is_sphere, bool by_normal) {
  if (by_normal) {
    p = is_sphere ? n * length(p) : unit_vector(vec3(n.x, 0, n.z)) * length(p.xz) + vec3(0, p.y, 0);
  }
  float radius_squared = max(dot(p.xz, p.xz), 1e-12);
  float radius = sqrt(radius_squared);
  vec3 eastward = vec3(p.z, 0, -p.x) * (0.5 / pi / radius_squared);
  vec3 southward = vec3(p.x * p.y, -radius_squared, p.z * p.y) /
                   (pi * radius * (radius_squared + p.y * p.y));
  float v = is_sphere ? 2.0 * turns_of(radius, p.y) : 0.5 - p.y;
  return Coordinates(vec2(turns_of(p.x, p.z) + 0.5, v),
                     mat2x3(eastward, is_sphere ? southward : vec3(0, -1, 0)));
}

// Fainter planes are dropped, as on the CPU, so that most points read only one.
const float min_triplanar_weight = 0.02;

// The shares of the planes across x, y and z, for a normal in the placement's space.
vec3 triplanar_shares(vec3 n, float sharpness) {
  vec3 ratios = max(abs(n) / max(max_component(abs(n)), 1e-10), 1e-20);
  vec3 weights = max(pow(ratios, vec3(sharpness)) - min_triplanar_weight, 0.0);
  return weights / max(weights.x + weights.y + weights.z, 1e-20);
}

// Beyond the horizon, points stay far outside the image instead of coming round again.
Coordinates projected(Coordinates at, mat3 rows) {
  vec3 image = vec3(at.uv, 1) * rows;
  mat3 gradients = at.gradients * mat3x2(rows);
  float scale = 1.0 / max(image.z, 1e-4);
  vec2 uv = image.xy * scale;
  return Coordinates(uv, (mat2x3(gradients) - outerProduct(gradients[2], uv)) * scale);
}

Coordinates transformed(Coordinates at, mat2x3 rows) {
  return Coordinates(vec3(at.uv, 1) * rows, at.gradients * mat2(rows));
}

// `outward` is the normal of the surface's front. `mesh` is the mesh's first or second coordinates,
// as the shape asks.
Mapped apply_mapping(Mapping mapping, vec3 position, vec3 outward, Coordinates mesh,
                     int projection) {
  vec3 local_m = (position - mapping.center) * mapping.axes;
  vec3 p = local_m * mapping.per_metre;
  vec3 n = outward * mapping.axes;
  float share = 1.0;
  Coordinates at = mesh;
  if (mapping.shape == shape_cylinder || mapping.shape == shape_sphere) {
    at = on_round_shape(p, n, mapping.shape == shape_sphere, mapping.by_normal);
  } else if (mapping.shape == shape_plane) {
    at = on_box(p, vec3(0, 0, 1), 2);
    bool is_beyond = mapping.reach_m > 0.0 && abs(local_m.z) > mapping.reach_m;
    if (is_beyond || (mapping.front_only && n.z <= 1e-3)) share = 0.0;
  } else if (mapping.shape >= shape_box) {
    at = on_box(p, n, mapping.shape == shape_box ? nearest_axis(n) : projection);
    if (mapping.shape == shape_triplanar) {
      share = triplanar_shares(n, mapping.sharpness)[projection];
    }
  }
  if (mapping.shape > shape_second_uv) {
    at.gradients = mapping.axes * at.gradients * mapping.per_metre;
  }
  at = transformed(projected(at, mapping.homography), mapping.transform);
  return Mapped(at, share, p, mapping.per_metre);
}

// The steps in (u, v) across and down a pixel, from those along the surface. Near a horizon their
// squares must stay finite.
mat2 footprint_of(mat2x3 steps, Coordinates at) {
  return mat2(clamp(steps[0] * at.gradients, -1e6, 1e6), clamp(steps[1] * at.gradients, -1e6, 1e6));
}

// The sides of the axis-aligned box that has the same variance as the footprint.
vec2 box_around(mat2 footprint) {
  return sqrt(footprint[0] * footprint[0] + footprint[1] * footprint[1]);
}

// How much of a footprint lies within the unit square, along u and along v.
vec2 share_inside(vec2 uv, mat2 footprint) {
  vec2 scale = 1.0 / max(box_around(footprint), 1e-6);
  return max(clamp(uv * scale + 0.5, 0.0, 1.0) - clamp((uv - 1.0) * scale + 0.5, 0.0, 1.0), 0.0);
}

// The tangent frame: its axes point towards +u, towards the side of -v, and along the normal.
mat3 tangent_axes(Coordinates at, vec3 normal) {
  vec3 level = cross(at.gradients[1], normal);
  if (dot(level, level) < 1e-20) return axes_around(normal);
  vec3 along = unit_vector(level);
  return mat3(along * sign_of(dot(level, at.gradients[0])), cross(along, normal), normal);
}

#endif
