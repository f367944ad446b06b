// Evaluates a FactorTable, which is all of a pyramid or the residual of a mixture. The value is the
// dot product of a texel's PCA coefficients with the bases, blended over three lights and three
// views. A group is eight slots: one quad of a pair's row, or half a quad of a texel's.

struct FactorPoint {
  int row;
  // Where the rows of the three nearest views begin.
  ivec3 views;
  vec3 view_weights;
};

FactorPoint factors_prepare(int row, int basis, vec3 view) {
  ivec4 sizes = int_parameters(factor_sizes_at);
  DirectionBlend blend = blend_directions(int_parameters(factor_grids_at).zw, view);
  return FactorPoint(row, (blend.index * sizes.x + basis * sizes.y) * sizes.z, blend.weight);
}

// Slots 0, 2, 4 and 6 of a group are the low halves of its words, and the others the high ones.
ivec4 low_halves(uvec4 quad) { return ivec4(quad << 16) >> 16; }
ivec4 high_halves(uvec4 quad) { return ivec4(quad) >> 16; }

void add_view(ivec3 pairs, vec3 weights, inout vec4 even, inout vec4 odd) {
  uvec4 a = fetch_pairs(pairs.x);
  uvec4 b = fetch_pairs(pairs.y);
  uvec4 c = fetch_pairs(pairs.z);
  even += mat3x4(vec4(low_halves(a)), vec4(low_halves(b)), vec4(low_halves(c))) * weights;
  odd += mat3x4(vec4(high_halves(a)), vec4(high_halves(b)), vec4(high_halves(c))) * weights;
}

// `shifts` moves the wanted byte of each word to the top, where it has the sign.
vec4 coefficients_of(uvec4 words, uvec4 shifts, ivec4 biases) {
  return vec4((ivec4(words << shifts) >> 24) + biases) * vec4(notEqual(biases, ivec4(unused_slot)));
}

// The sRGB-encoded value. `fade` is DirectionGrid::light_fade.
vec3 factors_evaluate(FactorPoint point, vec3 light, out float fade) {
  ivec4 sizes = int_parameters(factor_sizes_at);
  ivec4 groups = int_parameters(factor_groups_at);
  DirectionBlend blend = blend_directions(int_parameters(factor_grids_at).xy, light);
  fade = saturate(light.z / max(blend.cosine, 1e-6));

  vec3 sums = vec3(0.0);
  for (int group = 0; group < sizes.w; ++group) {
    ivec3 lights = blend.index * sizes.z + group;
    vec4 even = vec4(0.0);
    vec4 odd = vec4(0.0);
    add_view(point.views.x + lights, point.view_weights.x * blend.weight, even, odd);
    add_view(point.views.y + lights, point.view_weights.y * blend.weight, even, odd);
    add_view(point.views.z + lights, point.view_weights.z * blend.weight, even, odd);
    uvec4 texel = fetch_texels(point.row + (group >> 1));
    uvec4 words = (group & 1) == 0 ? texel.xxyy : texel.zzww;
    uvec4 biases = fetch_parameters(groups.y + group);
    vec4 terms = even * coefficients_of(words, uvec4(24, 8, 24, 8), low_halves(biases)) +
                 odd * coefficients_of(words, uvec4(16, 0, 16, 0), high_halves(biases));
    sums += group < groups.x ? vec3(terms.x + terms.y, terms.zw)
                             : vec3(dot(terms, vec4(1.0)), 0.0, 0.0);
  }
  return mat3(float_parameters(factor_colors_at).xyz, float_parameters(factor_colors_at + 1).xyz,
              float_parameters(factor_colors_at + 2).xyz) * sums;
}
