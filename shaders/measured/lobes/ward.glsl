// Ward 1992, anisotropic:
// f = exp(-((hx / ax)^2 + (hy / ay)^2) / hz^2) / (4 pi ax ay sqrt(cos_l cos_v)).
float ward(LocalDirections d, vec2 roughness) {
  vec2 slope = d.halfway.xy / (roughness * half_cosine(d));
  // The floor ends the square root's infinitely steep fall where the light sets.
  float cosines = inversesqrt(max(d.light.z, 0.01) * view_cosine(d));
  return exp(-dot(slope, slope)) / (4.0 * roughness.x * roughness.y) * cosines * light_cosine(d);
}
