// Adds a sample to the mean of those before it. The mean is the bits of four floats.
uniform highp usampler2D latest;
uniform highp usampler2D mean;
uniform float weight;
layout(location = 0) out uvec4 result;

void main() {
  uvec2 halves = texelFetch(latest, ivec2(gl_FragCoord.xy), 0).xy;
  vec4 color = vec4(unpackHalf2x16(halves.x), unpackHalf2x16(halves.y));
  vec4 before = uintBitsToFloat(texelFetch(mean, ivec2(gl_FragCoord.xy), 0));
  result = floatBitsToUint(weight == 1.0 ? color : mix(before, color, weight));
}
