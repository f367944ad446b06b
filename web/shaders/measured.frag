// Shades a measured material with every lamp, those that stand for the environment too.
#include "layer.glsl"

uniform highp usampler2DArray parameter_table;
uniform highp usampler2DArray texel_table;
uniform highp usampler2DArray pair_table;
uniform highp usampler2DArray grid_table;

// Tables are folded to the 2048 texels a side that WebGL 2 guarantees.
ivec3 folded(int i) { return ivec3(i & 2047, (i >> 11) & 2047, i >> 22); }
uvec4 fetch_parameters(int i) { return texelFetch(parameter_table, folded(i), 0); }
uvec4 fetch_texels(int i) { return texelFetch(texel_table, folded(i), 0); }
uvec4 fetch_pairs(int i) { return texelFetch(pair_table, folded(i), 0); }
uvec4 fetch_grids(int i) { return texelFetch(grid_table, folded(i), 0); }

// Defines measured_models, float tile_aspect(), and bool find_layer(SurfacePoint, float, inout Layer).
#pragma surface
#include "../../shaders/measured/measured.glsl"

mat3 material_axes(SurfacePoint surface, Layer layer) {
  if (layer.turn.z == 0.0) return tangent_axes(layer.tiles, facing(layer.normal, surface.view, 0.005));
  vec3 tangent = unit_vector(v_tangent.xyz - surface.normal * dot(v_tangent.xyz, surface.normal));
  vec3 bitangent = cross(surface.normal, tangent) * (sign_of(v_tangent.w) * surface.side);
  return mat3(tangent * layer.turn.x + bitangent * layer.turn.y,
              (bitangent * layer.turn.x - tangent * layer.turn.y) * layer.turn.z, surface.normal);
}

void main() {
  SurfacePoint surface = find_exact_surface_point();
  Layer layer = bare_layer(surface);
  if (!find_layer(surface, pixel_random(0u), layer)) discard;
  mat3 axes = material_axes(surface, layer);
  mat2 steps = footprint_of(surface.steps, layer.tiles);
  vec2 in_widths = vec2(1.0, tile_aspect());
  float patch_side = max(length(steps[0] * in_widths), length(steps[1] * in_widths));
  vec3 view = surface.view * axes;
  MeasuredPoint point =
      measured_prepare(layer.tiles.uv, patch_side, vec3(view.xy, max(view.z, 1e-4)), dither);

  vec4 openness = baked_openness(surface);
  vec3 sum = layer.emission;
  for (int i = 0; i < int(lamp_count); ++i) {
    LampLight light = lamp_light(i, surface.position, surface.normal, openness);
    light.color *= light.share * mix(1.0, layer.occlusion, lamps[i].is_environment);
    if (max_component(light.color) <= 0.0) continue;
    sum += measured_evaluate(point, light.direction * axes) * light.color;
  }
  result = pack_sample(vec4(sum, 1.0));
}
