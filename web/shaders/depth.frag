// Rasterises only depth, for the camera and for lamps, with stochastic transparency: a surface is
// drawn in a share of the samples that equals its opacity.
#include "surface_point.glsl"

uniform uint salt;

// Defines float surface_opacity(SurfacePoint).
#pragma surface

void main() {
  float threshold = pixel_random(2u * salt + uint(gl_FrontFacing));
  if (surface_opacity(find_surface_point()) <= threshold) discard;
}
