// Shades a plain or unlit material with the scene's lights and the prefiltered environment.
#include "layer.glsl"
#include "../../shaders/plain.glsl"

uniform highp sampler2D plain_albedo_table;

vec3 fetch_plain_albedo(ivec2 cell) { return texelFetch(plain_albedo_table, cell, 0).rgb; }

// Defines bool find_layer(SurfacePoint, float, inout Layer).
#pragma surface

vec3 reflect_environment(PlainBrdf brdf, mat3 axes) {
  return brdf.broad_albedo * diffuse_light(axes[2]) +
         brdf.gloss_albedo * specular_light(axes * plain_gloss_direction(brdf), brdf.roughness);
}

void main() {
  SurfacePoint surface = find_exact_surface_point();
  Layer layer = bare_layer(surface);
  if (!find_layer(surface, pixel_random(0u), layer)) discard;
  PlainInputs inputs = unpack_plain_inputs(layer.inputs);
  mat3 axes = mapped_axes(layer.normal, surface.view, surface.uv, inputs.anisotropy_turns);
  PlainBrdf brdf = plain_prepare(inputs, local_view(surface.view, axes));

  vec4 openness = baked_openness(surface);
  vec3 sum = layer.emission;
  Irradiance surroundings = Irradiance(vec3(0.0), vec3(0.0));
  for (int i = 0; i < int(lamp_count); ++i) {
    LampLight light = lamp_light(i, surface.position, surface.normal, openness);
    if (lamps[i].is_environment != 0.0) {
      add_light(surroundings, light, surface.normal);
    } else {
      sum += plain_evaluate(brdf, light.direction * axes) * light.color * light.share;
    }
  }
  if (environment_map_count > 0.0) {
    // The prefiltered light knows no shadows, so it is dimmed as that of its lamps would be.
    sum += reflect_environment(brdf, axes) * arriving_share(surroundings) * layer.occlusion;
    sum += brdf.mirror_albedo * environment_map(0, reflect(-surface.view, axes[2]));
  } else {
    sum += brdf.mirror_albedo * background.rgb;
  }
  result = pack_sample(vec4(sum, 1.0));
}
