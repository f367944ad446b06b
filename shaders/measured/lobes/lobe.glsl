// A lobe in the parameter block. Its quads are the tangent and the LobeModel; the normal and the
// scale of its weight, which is negative for a glossy lobe; and its shape.
#include "local_directions.glsl"
#include "lambert.glsl"
#include "oren_nayar.glsl"
#include "blinn_phong.glsl"
#include "ward.glsl"
#include "cook_torrance.glsl"
#include "lafortune.glsl"
#include "ashikhmin_shirley.glsl"

// Its scale as a diffuse lobe, and as a glossy one. One of them is 0.
vec2 lobe_scales(int at) {
  float scale = float_parameters(at + 1).w;
  return max(vec2(scale, -scale), 0.0);
}

// The directions are in the sample's frame.
float evaluate_lobe(int at, vec3 light, vec3 view, vec3 halfway) {
  uvec4 first = fetch_parameters(at);
  vec3 tangent = uintBitsToFloat(first.xyz);
  vec3 normal = float_parameters(at + 1).xyz;
  mat3 frame = mat3(tangent, cross(normal, tangent), normal);
  LocalDirections d = LocalDirections(light * frame, view * frame, halfway * frame);
  // Both roughnesses and the Fresnel term, or Lafortune's roughness and axes.
  vec4 shape = float_parameters(at + 2);
  int model = int(first.w);
  if (model == lambert_lobe) return lambert(d);
  if (model == oren_nayar_lobe) return oren_nayar(d, shape.x);
  if (model == blinn_phong_lobe) return blinn_phong(d, shape.x);
  if (model == ward_lobe) return ward(d, shape.xy);
  if (model == cook_torrance_lobe) return cook_torrance(d, shape.x, shape.z);
  if (model == lafortune_lobe) return lafortune(d, shape.x, shape.yzw);
  if (model == ashikhmin_shirley_lobe) return ashikhmin_shirley(d, shape.xy, shape.z);
  return 0.0;
}
