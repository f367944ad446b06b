// What all shaders use. Like every file that the web page shares, it is GLSL ES 3.00.
#ifndef COMMON_GLSL
#define COMMON_GLSL

#include "layout.glsl"

const float pi = 3.14159265358979;

float square(float x) { return x * x; }
float saturate(float x) { return clamp(x, 0.0, 1.0); }
float min_component(vec3 v) { return min(min(v.x, v.y), v.z); }
float max_component(vec3 v) { return max(max(v.x, v.y), v.z); }
float luminance(vec3 color) { return dot(color, vec3(0.2126, 0.7152, 0.0722)); }

// Both curves go on above 1, and count negative values as 0.
vec3 srgb_encode(vec3 linear) {
  vec3 curved = pow(max(linear, 1e-4), vec3(1.0 / 2.4)) * 1.055 - 0.055;
  return mix(curved, max(linear, 0.0) * 12.92, lessThanEqual(linear, vec3(0.0031308)));
}

vec3 srgb_decode(vec3 encoded) {
  vec3 curved = pow((max(encoded, 0.0) + 0.055) / 1.055, vec3(2.4));
  return mix(curved, max(encoded, 0.0) / 12.92, lessThanEqual(encoded, vec3(0.04045)));
}

#endif
