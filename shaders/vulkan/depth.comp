#version 460
// Writes the depths of a light's view into its shadow map.
#include "vulkan/path.glsl"

void main() {
  if (!begin_path()) return;
  Hit hit = load_hit();
  vec3 forward = frame.direction + (frame.direction_dx + frame.direction_dy) * (0.5 * frame.width);
  float depth = hit.distance * dot(load_ray_direction(), unit_vector(forward));
  uint texel = pixel_index();
  write_word(frame.film + texel / 4, texel % 4, hit.triangle == no_triangle ? endless : depth);
}
