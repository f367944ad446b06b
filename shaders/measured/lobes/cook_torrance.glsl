// Cook and Torrance 1982: f = D G F / (4 cos_l cos_v), with Beckmann's distribution, the shadowing
// of V-shaped grooves, and Schlick's Fresnel term.
float cook_torrance(LocalDirections d, float roughness, float fresnel) {
  float sharpness = 1.0 / square(roughness);
  float secant2 = 1.0 / square(half_cosine(d));
  float distribution = exp((1.0 - secant2) * sharpness) * square(secant2) * sharpness / 4.0;
  float lit = 2.0 * half_cosine(d) * min(view_cosine(d), light_cosine(d));
  return distribution * lobe_fresnel(d, fresnel) * min(lit / half_dot_view(d), 1.0) /
         view_cosine(d);
}
