// A point of a mesh, and all that the code which export/web/surface_code.cpp writes builds on.
#include "frame.glsl"
#include "../../shaders/texture/procedures.glsl"

in vec3 v_position;
in vec3 v_normal;
in vec4 v_tangent;
in vec4 v_uvs;
in vec3 v_color;
in vec4 v_openness;
in float v_back_openness;

struct SurfacePoint {
  vec3 position;
  vec3 view;
  // -1 where the back is seen. The normal is on the viewer's side.
  float side;
  vec3 normal;
  // Along the surface, over the sample's footprint.
  mat2x3 steps;
  Coordinates uv;
  Coordinates second_uv;
};

SurfacePoint find_surface_point() {
  SurfacePoint surface;
  surface.position = v_position;
  surface.view = unit_vector(eye.xyz - v_position * eye.w);
  surface.side = gl_FrontFacing ? 1.0 : -1.0;
  surface.normal = facing(unit_vector(v_normal) * surface.side, surface.view, 1e-3);
  vec3 across = dFdx(v_position);
  vec3 up = dFdy(v_position);
  surface.steps = mat2x3(across, up) * footprint;
  vec3 area = cross(across, up);
  // The gradients of the pixel's own x and y over the triangle.
  mat2x3 of_pixel = mat2x3(cross(up, area), cross(area, across)) / max(dot(area, area), 1e-37);
  mat4x2 rates = transpose(mat2x4(dFdx(v_uvs), dFdy(v_uvs)));
  surface.uv = Coordinates(v_uvs.xy, of_pixel * mat2(rates[0], rates[1]));
  surface.second_uv = Coordinates(v_uvs.zw, of_pixel * mat2(rates[2], rates[3]));
  return surface;
}

float pixel_size(SurfacePoint surface) { return max(length(surface.steps[0]), length(surface.steps[1])); }
vec2 pixel_box(SurfacePoint surface, Mapped mapped) { return box_around(footprint_of(surface.steps, mapped.at)); }

Mapped map_uv(Coordinates mesh, vec4 to_u, vec4 to_v) {
  return Mapped(transformed(mesh, mat2x3(to_u.xyz, to_v.xyz)), 1.0, vec3(0.0), 1.0);
}

Mapped map_surface_point(Mapping mapping, SurfacePoint surface, int projection) {
  Coordinates mesh = surface.uv;
  if (mapping.shape == shape_second_uv) mesh = surface.second_uv;
  return apply_mapping(mapping, surface.position, surface.normal * surface.side, mesh, projection);
}

// `has_border` is for u and for v.
vec4 read_image(highp sampler2D image, SurfacePoint surface, Mapped mapped, bvec2 has_border) {
  mat2 steps = footprint_of(surface.steps, mapped.at);
  vec2 inside = mix(vec2(1.0), share_inside(mapped.at.uv, steps), has_border);
  if (inside.x * inside.y <= 0.0) return vec4(0.0);
  vec4 value = textureGrad(image, mapped.at.uv, steps[0], steps[1]);
  return vec4(value.rgb, value.a * inside.x * inside.y);
}

// What one projection of a normal map adds to a normal.
vec3 normal_change(vec4 texel, bool has_border, float strength, SurfacePoint surface, Mapped mapped,
                   vec3 normal) {
  vec3 stored = texel.rgb * 2.0 - 1.0;
  vec3 tilted = vec3(stored.xy * (surface.side * strength), max(stored.z, 0.01));
  return (tangent_axes(mapped.at, normal) * tilted - normal) * (has_border ? texel.a : 1.0);
}

// The side of a mapping's tile in metres.
float tile_size(Mapped mapped) {
  float tiles_per_area = length(mapped.at.gradients[0]) * length(mapped.at.gradients[1]);
  return tiles_per_area > 1e-12 ? inversesqrt(tiles_per_area) : 0.0;
}

// How far to each side a slope is taken. A step that floats cannot resolve would give noise.
float slope_reach(SurfacePoint surface, float finest) {
  return max(max(finest, pixel_size(surface) * 0.25), length(surface.position) * 4e-6 + 1e-9);
}

SurfacePoint moved(SurfacePoint surface, vec3 offset) {
  surface.position += offset;
  surface.uv.uv += offset * surface.uv.gradients;
  surface.second_uv.uv += offset * surface.second_uv.gradients;
  return surface;
}

// Whether `choice`, in [0, 1), falls within the first `share`. It is stretched to serve again.
bool takes(float share, inout float choice) {
  bool is_taken = choice < share;
  choice = is_taken ? choice / share : (choice - share) / max(1.0 - share, 1e-20);
  return is_taken;
}

// A ray that stopped at a mix met each of its two surfaces in proportion to its opacity.
float stopping_share(float mask, float under_opacity, float over_opacity) {
  float stopped = mix(under_opacity, over_opacity, mask);
  return stopped > 0.0 ? saturate(mask * over_opacity / stopped) : mask;
}

// A triplanar material shows one of its planes in each sample.
int choose_plane(Mapping mapping, SurfacePoint surface, float choice) {
  vec3 shares = triplanar_shares(surface.normal * mapping.axes, mapping.sharpness);
  return choice < shares.x ? 0 : choice < shares.x + shares.y ? 1 : 2;
}
