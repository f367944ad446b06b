// Ashikhmin and Shirley 2000, the specular term: f = sqrt((nu + 1)(nv + 1)) / (8 pi)
// * cos(theta_h)^(nu cos^2(phi_h) + nv sin^2(phi_h)) * F / ((h . v) max(cos_l, cos_v)).
float ashikhmin_shirley(LocalDirections d, vec2 roughness, float fresnel) {
  vec2 exponents = vec2(phong_exponent(roughness.x), phong_exponent(roughness.y));
  vec2 squares = d.halfway.xy * d.halfway.xy;
  float exponent = dot(squares, exponents) / (squares.x + squares.y + 1e-12);
  float peak = pow(half_cosine(d), exponent) * sqrt((exponents.x + 1.0) * (exponents.y + 1.0));
  return peak * lobe_fresnel(d, fresnel) * light_cosine(d) /
         (8.0 * half_dot_view(d) * max(d.light.z, view_cosine(d)));
}
