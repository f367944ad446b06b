// One material of a surface. Where a surface mixes several, each sample of a pixel shows one.
#include "surface_point.glsl"
#include "lighting.glsl"

struct Layer {
  vec3 normal;
  float occlusion;
  vec3 emission;
  // Those of a plain material, for unpack_plain_inputs().
  mat4 inputs;
  // Where a measured material is read, and its tile's height over its width.
  Coordinates at;
  float aspect;
  // The argument of direct_axes(), or a handedness of 0 if the material is not direct.
  vec3 direct;
};

uniform bool is_floor;
layout(location = 0) out uvec4 result;

// The point where the pixel's ray meets the triangle. A rasteriser rounds corners to as little as a
// sixteenth of a pixel, and takes derivatives over whole pixels, which would pick other texels.
SurfacePoint find_exact_surface_point() {
  SurfacePoint surface = find_surface_point();
  vec3 pixel = vec3(gl_FragCoord.xy, 1.0);
  vec3 origin = ray_origins * pixel;
  vec3 direction = ray_directions * pixel;
  vec3 face = unit_vector(cross(dFdx(v_position), dFdy(v_position)));
  float approach = dot(face, direction);
  // Where the triangle is seen edge-on, a small error in its plane would move the point far.
  const float min_approach = 0.01;
  if (abs(approach) < min_approach) return surface;
  float away = dot(face, surface.position - origin) / approach;
  surface = moved(surface, origin + direction * away - surface.position);
  mat2x3 offsets = mat2x3(ray_origins) + mat2x3(ray_directions) * away;
  surface.steps = (offsets - outerProduct(direction / approach, face * offsets)) * footprint;
  return surface;
}

// The layer before find_layer() has changed it.
Layer bare_layer(SurfacePoint surface) {
  return Layer(surface.normal, 1.0, vec3(0.0), mat4(0.0), surface.uv, 1.0, vec3(0.0));
}

vec4 baked_openness(SurfacePoint surface) {
  if (is_floor) return ground_openness(surface.position);
  return surface.side > 0.0 ? v_openness : vec4(0.0, 0.0, 0.0, v_back_openness);
}
