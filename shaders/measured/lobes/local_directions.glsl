// What every BRDF model is a function of. A model returns pi * f * max(cos, 0).

// Unit vectors in a lobe's frame.
struct LocalDirections {
  vec3 light;
  vec3 view;
  vec3 halfway;
};

float light_cosine(LocalDirections d) { return max(d.light.z, 0.0); }
// A tilted lobe can face away from a viewer who still sees the surface. This floor keeps the models
// that divide by the view's cosine continuous and bounded there.
const float min_lobe_view_cosine = 0.15;
float view_cosine(LocalDirections d) { return max(d.view.z, min_lobe_view_cosine); }
// These floors keep powers and quotients finite.
float half_cosine(LocalDirections d) { return max(d.halfway.z, 1e-3); }
float half_dot_view(LocalDirections d) { return max(dot(d.halfway, d.view), 1e-2); }

// The exponent whose lobe is as wide as Beckmann's with this roughness (Walter et al. 2007).
float phong_exponent(float roughness) { return 2.0 / square(roughness) - 2.0; }

// The Fresnel term of Schlick 1994.
float lobe_fresnel(LocalDirections d, float at_normal) {
  float rest = 1.0 - half_dot_view(d);
  return mix(at_normal, 1.0, square(square(rest)) * rest);
}
