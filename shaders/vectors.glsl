// Small tools for frames and hashes. GLSL ES 3.00.
#ifndef VECTORS_GLSL
#define VECTORS_GLSL

float sign_of(float a) { return a < 0.0 ? -1.0 : 1.0; }
// Unlike normalize(), it leaves a zero vector as it is.
vec3 unit_vector(vec3 a) { return a * inversesqrt(max(dot(a, a), 1e-30)); }

// An orthonormal basis around a unit vector, as Frame::around() (Duff et al. 2017).
mat3 axes_around(vec3 n) {
  float s = sign_of(n.z);
  float a = -1.0 / (s + n.z);
  float b = n.x * n.y * a;
  return mat3(vec3(1.0 + s * n.x * n.x * a, s * b, -s * n.x), vec3(b, s + n.y * n.y * a, -n.y), n);
}

// The normal, bent towards the view just far enough that their cosine reaches `min_cosine`.
vec3 bend_towards(vec3 normal, vec3 view, float min_cosine) {
  return unit_vector(normal + view * max(min_cosine - dot(normal, view), 0.0));
}

// An integer hash, the same as that of texture/noise.cpp.
uint mix_bits(uint x) {
  x = (x ^ (x >> 16)) * 0x7FEB352Du;
  x = (x ^ (x >> 15)) * 0x846CA68Bu;
  return x ^ (x >> 16);
}

#endif
