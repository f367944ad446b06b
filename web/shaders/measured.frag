// Shades a measured material with every lamp, those that stand for the environment too.
#include "layer.glsl"

uniform highp usampler2DArray parameter_table;
uniform highp usampler2DArray texel_table;
uniform highp usampler2DArray pair_table;
uniform highp usampler2DArray grid_table;

// Tables are folded into rows and layers of the size that WebGL 2 guarantees.
ivec3 folded(int i) {
  return ivec3(ivec2(i, i >> texture_side_bits) & (max_texture_side - 1),
               i >> (2 * texture_side_bits));
}

uvec4 fetch_parameters(int i) { return texelFetch(parameter_table, folded(i), 0); }
uvec4 fetch_texels(int i) { return texelFetch(texel_table, folded(i), 0); }
uvec4 fetch_pairs(int i) { return texelFetch(pair_table, folded(i), 0); }
uvec4 fetch_grids(int i) { return texelFetch(grid_table, folded(i), 0); }

// Defines measured_models and bool find_layer(SurfacePoint, float, inout Layer).
#pragma surface
#include "../../shaders/measured/measured.glsl"

mat3 material_axes(SurfacePoint surface, Layer layer) {
  if (layer.direct.z == 0.0) return mapped_axes(layer.normal, surface.view, layer.at, 0.0);
  vec4 tangent = vec4(v_tangent.xyz, sign_of(v_tangent.w) * surface.side);
  return direct_axes(surface.normal, surface.view, tangent, layer.direct);
}

void main() {
  SurfacePoint surface = find_exact_surface_point();
  Layer layer = bare_layer(surface);
  if (!find_layer(surface, pixel_random(0u), layer)) discard;
  mat3 axes = material_axes(surface, layer);
  float patch_side = footprint_in_tile_widths(surface.steps, layer.at, layer.aspect);
  MeasuredPoint point =
      measured_prepare(layer.at.uv, patch_side, local_view(surface.view, axes), dither);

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
