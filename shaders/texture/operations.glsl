// The operations of render/program/ that need no texture. The GPU's interpreter calls them, and so
// does the code that is printed for the web page. GLSL ES 3.00. Include mapping.glsl first.

vec4 grey(float level) { return vec4(vec3(level), 1.0); }

vec4 choose_channel(vec4 value, int channel) {
  if (channel == all_channels) return value;
  if (channel == luminance_channel) return grey(luminance(value.rgb));
  vec2 two = channel <= green_channel ? value.rg : value.ba;
  return grey(channel == red_channel || channel == blue_channel ? two.x : two.y);
}

vec4 mix_by_red(vec4 from, vec4 to, vec4 amount) { return mix(from, to, saturate(amount.r)); }

vec4 apply_cutoff(vec4 opacity, float cutoff) {
  return vec4(cutoff > 0.0 ? step(cutoff, opacity.r) : saturate(opacity.r));
}

// A ray that stopped at a mix met each of its two sides in proportion to that side's opacity.
vec4 over_share(vec4 mask, vec4 under_opacity, vec4 over_opacity) {
  float share = saturate(mask.r);
  float stopped = mix(under_opacity.r, over_opacity.r, share);
  return vec4(stopped > 0.0 ? saturate(share * over_opacity.r / stopped) : share);
}

// The rest is as texture/bump.cpp has it, which gives the reasons for these.
const float min_step_in_pixels = 0.25;
const float min_relative_step = 4e-6;
const float min_stored_z = 0.01;

// What one projection of a normal map adds to a normal. `strength` is negative on the back.
vec3 normal_map_tilt(vec4 texel, bool fades, float strength, Coordinates at, vec3 normal) {
  vec3 stored = texel.rgb * 2.0 - 1.0;
  vec3 tilted = vec3(stored.xy * strength, max(stored.z, min_stored_z));
  return (tangent_axes(at, normal) * tilted - normal) * (fades ? texel.a : 1.0);
}

// The side of one tile of a mapping, in metres.
float tile_size(Coordinates at) {
  float tiles_per_area = length(at.gradients[0]) * length(at.gradients[1]);
  return tiles_per_area > 1e-12 ? inversesqrt(tiles_per_area) : 0.0;
}

// The longer of a pixel's two steps along the surface, in metres.
float pixel_size(mat2x3 steps) { return max(length(steps[0]), length(steps[1])); }

// How far to each side of a point the slope of a bump is taken, in metres.
float bump_step(float finest_m, mat2x3 steps, vec3 position) {
  return max(max(finest_m, pixel_size(steps) * min_step_in_pixels),
             length(position) * min_relative_step + 1e-9);
}
