// Blinn 1977, normalised: f = (n + 8) / (8 pi) cos(theta_h)^n.
float blinn_phong(LocalDirections d, float roughness) {
  float exponent = phong_exponent(roughness);
  return pow(half_cosine(d), exponent) * (exponent / 8.0 + 1.0) * light_cosine(d);
}
