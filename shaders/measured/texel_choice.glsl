// Stochastic trilinear filtering: each point reads one texel of one level.

int choose_level(int width, int level_count, float footprint, float dither) {
  float level = log2(max(footprint * float(width), 1.0)) + dither;
  return clamp(int(min(level, 16.0)), 0, level_count - 1);
}

int level_width(int width, int level) { return ((width - 1) >> level) + 1; }

// The first quad of a texel's row. Moving a point by up to half a texel of its level, and taking
// the nearest, is bilinear filtering on average.
int choose_row(ivec2 size, int level, vec2 uv, vec2 dither) {
  vec2 moved = uv + (dither - 0.5) * float(1 << level) / vec2(size);
  ivec2 texel = clamp(ivec2(fract(moved) * vec2(size)), ivec2(0), size - 1) >> level;
  ivec4 rows = int_parameters(levels_at + level);
  return rows.x + (texel.y * level_width(size.x, level) + texel.x) * rows.y;
}
