// Patterns, Perlin noise, flames and colour splines. texture/pattern.cpp and noise.cpp have the
// same formulas, and explain their numbers. GLSL ES 3.00. Include mapping.glsl first.

// The mean, over an interval, of a wave that is 1 in the first half of each period and then -1.
vec2 square_wave(vec2 x, vec2 size) {
  x = fract(x);
  size = max(size, 1e-4);
  vec2 rise = abs(fract(x - size / 2.0) - 0.5) - abs(fract(x + size / 2.0) - 0.5);
  return clamp(rise / size, -1.0, 1.0);
}

// What is left of a sine wave's amplitude after a Gaussian as wide as the interval.
float contrast_left(float size) { return exp(size * size * (-pi * pi / 6.0)); }

// `size` is the pixel's, in (u, v).
float draw_pattern(int figure, vec2 uv, vec2 size) {
  vec2 wave = square_wave(uv, size);
  if (figure == checker_figure) return 0.5 + 0.5 * wave.x * wave.y;
  if (figure == stripes_figure) return 0.5 + 0.5 * wave.x;
  if (figure == waves_figure) return 0.5 + 0.5 * cosine_of_turns(uv.x) * contrast_left(size.x);
  if (figure == gradient_figure) return saturate(uv.x);
  // That leaves dots_figure.
  float mound = smoothstep(0.0, 1.0, 1.0 - length(fract(uv) - 0.5) * 2.5);
  return mix(0.048 * pi, mound, contrast_left(max(size.x, size.y)));
}

// Noise in three dimensions is that of four with w = 0, where half of the corners have no weight.
float lattice_noise(vec4 p, uint corners, uint seed) {
  const uvec4 strides = uvec4(0x8DA6B343u, 0xD8163841u, 0xCB1AB31Fu, 0x165667B1u);
  const float noise_gain = 1.6;
  uvec4 cell = uvec4(ivec4(floor(p)));
  vec4 t = fract(p);
  vec4 eased = t * t * t * ((t * 6.0 - 15.0) * t + 10.0);
  float sum = 0.0;
  for (uint corner = 0u; corner < corners; ++corner) {
    uvec4 far = (uvec4(corner) >> uvec4(0, 1, 2, 3)) & 1u;
    uvec4 terms = (cell + far) * strides;
    uint bits = mix_bits(seed * 0x9E3779B9u + terms.x + terms.y + terms.z + terms.w);
    vec4 slope = vec4((uvec4(bits) >> uvec4(0, 8, 16, 24)) & 255u) - 127.5;
    vec4 weights = abs(1.0 - vec4(far) - eased);
    sum += weights.x * weights.y * weights.z * weights.w * dot(slope, t - vec4(far));
  }
  return clamp(sum * (noise_gain / 127.5), -1.0, 1.0);
}

// The sums of noise(2^i x) / 2^i and of its magnitude. An octave fades to its mean as the pixel
// grows from a quarter to a half of its cell.
vec2 sum_octaves(vec4 p, float footprint, bool has_time, uint count, uint seed) {
  const float mean_magnitude = 0.245;
  vec2 sums = vec2(0);
  float amplitude = 1.0;
  for (uint octave = 0u; octave < count; ++octave) {
    float visible = saturate(2.0 - footprint * 4.0 / amplitude);
    if (!has_time) p.w = 0.0;
    float noise = lattice_noise(p, visible <= 0.0 ? 0u : has_time ? 16u : 8u, seed * 32u + octave);
    sums += vec2(noise * visible, mix(mean_magnitude, abs(noise), visible)) * amplitude;
    p = p * 2.0 + 0.37;
    amplitude /= 2.0;
  }
  return sums;
}

struct Noise {
  int kind;
  uint octaves;
  uint seed;
  bool is_mapped;
  float speed;
  float distortion;
};

// For noise: its value. For a flame: how far the point is from its middle, and its glow. `size` is
// the pixel's in (u, v), and `pixel_m` in metres.
vec2 draw_noise(Noise noise, float time_s, Mapped mapped, vec2 size, float pixel_m) {
  bool is_flame = noise.kind == flame_noise;
  float time = time_s * noise.speed;
  vec4 p = vec4(noise.is_mapped ? vec3(mapped.at.uv, 0) : mapped.local, time);
  float footprint = noise.is_mapped ? max(size.x, size.y) : pixel_m * mapped.per_metre;
  float x = p.x * 2.0 - 1.0;
  float y = saturate(1.0 - p.y);
  if (is_flame) {
    p = vec4(x * 2.0, (y - time) * 2.5, 0.5, time + 0.5);
    footprint *= 4.0;
  }
  vec2 sums = sum_octaves(p, footprint, is_flame || noise.speed != 0.0, noise.octaves, noise.seed);
  if (is_flame) {
    float unrest = (0.1 + y) * noise.distortion;
    float away = abs(x + 0.4 * unrest * sums.x) / (1.9 * sqrt(y) * (1.0 - 0.85 * y) + 1e-3);
    return vec2(away + 0.45 * y + 0.7 * unrest * sums.y,
                (1.0 - y) * smoothstep(0.0, 0.1, min(1.0 - abs(x), y)));
  }
  if (noise.kind == turbulence_noise) return sums.yy;
  if (noise.kind != marble_noise) return vec2(saturate(0.5 + 0.5 * sums.x));
  float veins = sine_of_turns(p.x / 2.0 + sums.y * noise.distortion / (2.0 * pi));
  return vec2(0.5 + 0.5 * veins * saturate(2.0 - 2.0 * footprint));
}

// A flame's colour, dimmed by its glow. Its opacity falls only in the faintest third of that.
vec4 apply_glow(vec4 color, float glow) { return color * vec4(vec3(glow), saturate(3.0 * glow)); }

// Takes `color` along one segment of a spline, as far as x. `span` is its start, its end, and 1 for
// a step. The columns of `rises` go with t, t^2 and t^3.
vec4 follow_segment(vec4 color, vec3 span, mat3x4 rises, float x) {
  float t = span.z != 0.0 ? step(span.y, x) : saturate((x - span.x) / (span.y - span.x));
  return max(color + rises * vec3(t, t * t, t * t * t), 0.0);
}
