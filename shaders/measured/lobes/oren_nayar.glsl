// Oren and Nayar 1994, the qualitative model: matte microfacets whose angles deviate by sigma.
// f = (A + B max(0, cos(phi_l - phi_v)) sin(alpha) tan(beta)) / pi.
float oren_nayar(LocalDirections d, float sigma) {
  float variance = square(sigma);
  float a = 1.0 - 0.5 * variance / (variance + 0.33);
  float b = 0.45 * variance / (variance + 0.09);
  // cos(phi_l - phi_v) sin(theta_l) sin(theta_v), without the angles.
  float across = max(dot(d.light.xy, d.view.xy), 0.0);
  return (a + b * across / max(d.light.z, view_cosine(d))) * light_cosine(d);
}
