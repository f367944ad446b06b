// Reads the parameter block, which render/pack/parameters.cpp writes.
#include "layout.glsl"

ivec4 int_parameters(int i) { return ivec4(fetch_parameters(i)); }
vec4 float_parameters(int i) { return uintBitsToFloat(fetch_parameters(i)); }

// Word k of a quad. Some drivers turn an index that varies into a trip through memory.
uint word_of(uvec4 quad, int k) {
  uvec2 two = (k & 2) == 0 ? quad.xy : quad.zw;
  return (k & 1) == 0 ? two.x : two.y;
}

vec4 bytes_of(uint word) { return vec4((uvec4(word) >> uvec4(0, 8, 16, 24)) & 255u); }
