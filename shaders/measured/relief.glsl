// What a texel of a relief shows: a matte term and a Ward lobe, both shadowed, and an ambient term.
// A texel's quad is a PackedTexel, and the pairs are ReliefMaterial::gains().

// Even the highest texel goes dark as the light sets, below an elevation whose sine is 1 over this.
// That is the last 5 degrees.
const float sunset_rate = 12.0;

struct SquareCell {
  int node;
  vec2 within;
};

struct ReliefPoint {
  HeightField field;
  vec2 middle;
  float height;
  uvec4 texel;
  // Its node counts those of the finer levels too.
  SquareCell view;
};

SquareCell find_cell(vec3 direction) {
  const float middle = float(square_side - 1) / 2.0;
  float depth = max(1.0 - direction.z, 0.0);
  float radius = min((sqrt(depth) + depth) * (middle / square_rim), middle);
  float scale = radius / (abs(direction.x) + abs(direction.y) + 1e-12);
  vec2 place = vec2(direction.x + direction.y, direction.x - direction.y) * scale + middle;
  place = clamp(place, 0.0, 2.0 * middle - 1e-3);
  return SquareCell(int(place.y) * square_side + int(place.x), fract(place));
}

vec3 color_fields(uint word, int bits) {
  return vec3((uvec3(word) >> (ivec3(0, 1, 2) * bits)) & ((1u << bits) - 1u));
}

vec3 unpack_color(uint word, int bits) {
  vec3 root = color_fields(word, bits) / float((1 << bits) - 1);
  return root * root;
}

// Interpolates the square roots of the 16 gains around a pair of directions.
vec3 find_gain(SquareCell view, SquareCell light) {
  vec3 root = vec3(0.0);
  for (int corner = 0; corner < 16; ++corner) {
    ivec4 next = (ivec4(corner) >> ivec4(0, 1, 2, 3)) & 1;
    ivec2 nodes = ivec2(view.node, light.node) + next.xz + next.yw * square_side;
    int i = nodes.x * square_nodes + nodes.y;
    vec4 shares = abs(vec4(view.within, light.within) - vec4(1 - next));
    root += color_fields(word_of(fetch_pairs(i >> 2), i), gain_bits) *
            (shares.x * shares.y * shares.z * shares.w / float(unit_gain_root));
  }
  return root * root;
}

// Moving a ray by up to half a texel, and taking the nearest, is bilinear filtering on average.
ReliefPoint relief_prepare(ivec2 size, int level, vec2 uv, vec3 view, vec2 dither) {
  HeightField field = height_field(size, level);
  vec2 start = fract(uv) * field.size + (dither - 0.5) * field.side;
  vec2 cell = floor(wrapped(field, first_hit(field, start, view)));
  int texel = texel_index(field, cell);
  SquareCell view_cell = find_cell(view);
  view_cell.node += level * square_nodes;
  return ReliefPoint(field, (cell + 0.5) * field.side, four_heights(texel).x, fetch_texels(texel),
                     view_cell);
}

vec3 relief_evaluate(ReliefPoint point, vec3 view, vec3 light) {
  vec4 peaks = float_parameters(relief_peaks_at);
  vec2 tilt = vec2(point.texel.x & 0xFFFFu, point.texel.x >> 16) / 32767.0 - 1.0;
  vec3 normal = vec3(tilt, sqrt(max(1.0 - dot(tilt, tilt), 0.0)));
  // The ambient term falls more slowly than the cosine, as scattered light does.
  vec3 value = unpack_color(point.texel.z, 10) * (peaks.y * sqrt(light.z));

  float cos_light = dot(normal, light);
  if (cos_light > 0.0) {
    float lit = saturate(light.z * sunset_rate) *
                lit_share(point.field, fetch_parameters(relief_tiling_at).x != 0u, point.middle,
                          point.height, light, peaks.w);
    float cos_half = dot(normal, normalize(light + view));
    vec3 halfway = vec3(sqrt(max(1.0 - square(cos_half), 0.0)), 0.0, cos_half);
    float gloss = ward(LocalDirections(vec3(0.0, 0.0, cos_light),
                                       vec3(0.0, 0.0, dot(normal, view)), halfway),
                       vec2(square(float(point.texel.w >> 24) / 255.0)));
    value += lit * (unpack_color(point.texel.y, 10) * (peaks.x * cos_light) +
                    unpack_color(point.texel.w, 8) * (peaks.z * gloss));
  }
  return value * find_gain(point.view, find_cell(light));
}
