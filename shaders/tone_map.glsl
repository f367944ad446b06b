// Exposure, tone mapping and sRGB encoding, as render/tone_map-inl.h does it. GLSL ES 3.00.
#include "common.glsl"

// The Khronos PBR Neutral tone mapper. Its specification gives the constants.
vec3 neutral_tone(vec3 light) {
  const float reflectance = 0.04;
  const float knee = 0.8 - reflectance;
  const float desaturation = 0.15;
  float darkest = min(min(light.r, light.g), min(light.b, 2.0 * reflectance));
  vec3 color = light - (darkest - darkest * darkest / (4.0 * reflectance));
  float peak = max_component(color);
  if (peak <= knee) return color;
  float new_peak = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
  float kept = 1.0 / (desaturation * (peak - new_peak) + 1.0);
  return mix(vec3(new_peak), color * (new_peak / peak), kept);
}

// sRGB values in 0...1. `gain` is 2 to the power of the exposure.
vec3 display_color(vec3 light, float gain, bool is_neutral) {
  return srgb_encode(clamp(is_neutral ? neutral_tone(light * gain) : light * gain, 0.0, 1.0));
}
