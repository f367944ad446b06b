// A point of a mesh, and the functions that the code printed by export/web/surface_code.cpp calls.
#include "frame.glsl"
#include "../../shaders/texture/operations.glsl"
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
  surface.normal = visible_normal(v_normal, surface.side, surface.view);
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

// The pixel's size in (u, v).
vec2 pixel_box(SurfacePoint surface, Mapped mapped) {
  return box_around(footprint_of(surface.steps, mapped.at));
}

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

// The point after a step along the surface.
SurfacePoint moved(SurfacePoint surface, vec3 offset) {
  surface.position += offset;
  surface.uv.uv += offset * surface.uv.gradients;
  surface.second_uv.uv += offset * surface.second_uv.gradients;
  return surface;
}

// Whether `choice`, in [0, 1), falls within the first `share`. It is then rescaled to
// [0, 1), so that one random number serves for the next choice too.
bool takes(float share, inout float choice) {
  bool is_taken = choice < share;
  choice = is_taken ? choice / share : (choice - share) / max(1.0 - share, 1e-20);
  return is_taken;
}

// A triplanar material shows one of its planes in each sample.
int choose_plane(Mapping mapping, SurfacePoint surface, float choice) {
  vec3 shares = triplanar_shares(surface.normal * mapping.axes, mapping.sharpness);
  return choice < shares.x ? 0 : choice < shares.x + shares.y ? 1 : 2;
}
