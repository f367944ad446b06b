// The edits that suit every model: the seam before it, and the colour steps after it.

float seam_cut(int first, int count, float place) {
  int i = clamp(int(place), 0, count - 1);
  return uintBitsToFloat(word_of(fetch_parameters(first + (i >> 2)), i));
}

// Seam::source. `whole` is the size of the tile before it was made seamless.
void cross_seam(vec2 whole, float dither, inout vec2 uv, inout float footprint) {
  int at = int_parameters(edits_at).z;
  if (at == 0) return;
  vec3 tile = float_parameters(at).xyz;  // the new width and height, and the feather
  ivec2 cuts = int_parameters(at + 1).xy;
  float shift = (dither - 0.5) * tile.z;
  vec2 texel = fract(uv) * tile.xy;
  if (texel.y < seam_cut(cuts.x, int(tile.x), texel.x) + shift) texel.y += tile.y;
  if (texel.x < seam_cut(cuts.y, int(whole.y), texel.y) + shift) texel.x += tile.x;
  uv = texel / whole;
  footprint *= tile.x / whole.x;
}

// See ColorStep. Each takes four quads: the three rows, and what finds the white of a highlight.
vec3 apply_color_steps(vec3 color) {
  ivec2 steps = int_parameters(edits_at).xy;
  for (int at = steps.x; at < steps.x + color_step_quads * steps.y; at += color_step_quads) {
    vec4 white_of = float_parameters(at + 3);
    float white = min(max(dot(color, white_of.xyz) - white_of.w, 0.0), min_component(color));
    vec3 own = color - white;
    vec3 changed = vec3(dot(own, float_parameters(at).xyz), dot(own, float_parameters(at + 1).xyz),
                        dot(own, float_parameters(at + 2).xyz));
    // The ceiling keeps a long list of brightenings finite.
    color = clamp(changed, 0.0, 1e9) + white;
  }
  return color;
}
