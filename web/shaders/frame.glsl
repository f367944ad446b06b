// What one sample of the picture shares, as web/frame.js writes it. Places are measured from the
// subject's centre, so that floats stay precise wherever the model stands.
#include "layout.glsl"
#include "../../shaders/shading_frame.glsl"

struct Lamp {
  vec3 position;
  float kind;
  vec3 color;
  float is_environment;
  // Opposite to the direction in which a spot light points.
  vec3 axis;
  float cos_inner;
  // In this sample: a near lamp's point, the way to a distant one, or a sky's local direction.
  vec3 source;
  float cos_outer;
  // Its first shadow map, or no_shadows, or baked_shadows.
  float first_map;
  float has_cube;
  // The size of a map's texel: in metres, or at a distance of 1 for a near lamp.
  float texel_size;
  mat4 to_map;
};

layout(std140) uniform Frame {
  // This sample's ray for a pixel is these times (gl_FragCoord.xy, 1).
  mat3 ray_origins;
  mat3 ray_directions;
  mat3 to_environment;
  // The eye's position and 1, or the way to it and 0.
  vec4 eye;
  // Premultiplied.
  vec4 background;
  vec3 dither;
  // The side of the patch that the sample stands for, in pixels.
  float footprint;
  float sample_index;
  float lamp_count;
  float environment_intensity;
  float shows_environment;
  float ground_height;
  float subject_radius;
  float catches_shadows;
  float occlusion_dims_lights;
  // In texels of a shadow map.
  float shadow_tolerance;
  float shadow_filter;
  float environment_map_count;
  // How much of the baked light comes from each of the ground's directions.
  vec4 ground_weights[ground_layers];
  // Width, height and first row: of the environment, of the glossy maps, and of the diffuse one.
  vec4 environment_maps[max_environment_maps];
  Lamp lamps[max_lamps];
};

// A number in [0, 1) that differs from pixel to pixel and is well spread over the samples. The
// first has 0.5 everywhere, so that a moving picture is free of noise.
float pixel_random(uint salt) {
  uint pixel = uint(gl_FragCoord.x) | uint(gl_FragCoord.y) << 16;
  uint bits = mix_bits(pixel ^ mix_bits(salt)) + uint(sample_index) * 0x9E3779B9u;
  return sample_index == 0.0 ? 0.5 : float(bits >> 8) / 16777216.0;
}

// Packs four half floats into integers, since WebGL 2 does not promise that it can draw to floats.
uvec4 pack_sample(vec4 color) {
  color = mix(vec4(0.0), min(color, 6e4), greaterThan(color, vec4(0.0)));  // NaN counts as 0
  return uvec4(packHalf2x16(color.rg), packHalf2x16(color.ba), 0u, 0u);
}
