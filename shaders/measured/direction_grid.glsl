// Barycentric interpolation between the three measured directions around a direction, as
// DirectionGrid::blend. A uniform grid finds the triangle. It has a word for each cell, and one
// more, that say where the cells' lists begin. A list has a word for each triangle, which says
// where its three quads are.

struct DirectionBlend {
  ivec3 index;
  vec3 weight;
  // The blend of the measured directions' cosines.
  float cosine;
};

int grid_word(int i) { return int(word_of(fetch_grids(i >> 2), i)); }

// `grid` is the word of its first cell, and the number of cells along a side.
DirectionBlend blend_directions(ivec2 grid, vec3 direction) {
  vec3 point = vec3(direction.xy / (1.0 + max(direction.z, 0.0)), 1.0);
  ivec2 cell = clamp(ivec2((point.xy + 1.0) * 0.5 * float(grid.y)), 0, grid.y - 1);
  int at = grid.x + cell.y * grid.y + cell.x;
  int end = grid_word(at + 1);

  int best = 0;
  uint two_indices = 0u;
  vec3 weight = vec3(1.0, 0.0, 0.0);
  float deepest = -1e30;
  for (int i = grid_word(at); i < end && deepest < 0.0; ++i) {
    int triangle = grid_word(i);
    vec4 first = uintBitsToFloat(fetch_grids(triangle));  // with the sign of the third weight
    uvec4 second = fetch_grids(triangle + 1);
    float a = dot(first.xyz, point);
    float b = dot(uintBitsToFloat(second.xyz), point);
    float depth = min(min(a, b), (1.0 - a - b) * first.w);
    if (depth > deepest) {
      deepest = depth;
      best = triangle;
      two_indices = second.w;
      weight = max(vec3(a, b, 1.0 - a - b), 0.0);
    }
  }
  uvec4 third = fetch_grids(best + 2);
  weight /= weight.x + weight.y + weight.z;
  return DirectionBlend(ivec3(two_indices & 0xFFFFu, two_indices >> 16, third.w), weight,
                        dot(weight, uintBitsToFloat(third.xyz)));
}
