// Tone-maps the mean for the canvas, whose colours are premultiplied.
#include "../../shaders/tone_map.glsl"

uniform highp usampler2D mean;
uniform float gain;
uniform bool is_neutral;
layout(location = 0) out vec4 result;

void main() {
  vec4 light = uintBitsToFloat(texelFetch(mean, ivec2(gl_FragCoord.xy), 0));
  result = vec4(display_color(light.rgb / max(light.a, 1e-6), gain, is_neutral), 1.0) * light.a;
}
