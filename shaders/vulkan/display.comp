#version 460
// Turns a run of the film's pixels into sRGB bytes with straight alpha, in the work buffer.
#include "tone_map.glsl"
#include "vulkan/bindings.glsl"

void main() {
  uint i = gl_GlobalInvocationID.x;
  if (i >= pass.count) return;
  vec4 light = fetch_floats(frame.film + pass.first + i);
  vec3 color = display_color(light.rgb / clamp(light.a, 1e-6, 1), pass.gain, pass.is_neutral != 0);
  work[i / 4][i % 4] = packUnorm4x8(vec4(color, light.a));
}
