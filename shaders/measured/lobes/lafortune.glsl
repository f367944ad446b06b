// Lafortune et al. 1997: f = (n + 2) / (2 pi) max(0, Cx lx vx + Cy ly vy + Cz lz vz)^n.
float lafortune(LocalDirections d, float roughness, vec3 axes) {
  // Turning the half vector turns the mirror direction twice as far, hence the 4. The 1 keeps the
  // widest lobe continuous at its rim.
  float exponent = 1.0 + phong_exponent(roughness) / 4.0;
  return pow(max(dot(d.light * axes, d.view), 1e-30), exponent) * (exponent / 2.0 + 1.0) *
         light_cosine(d);
}
