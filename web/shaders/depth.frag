// Draws only depth, for the camera and for lamps. What is partly opaque is there in that share of
// the samples.
#include "spot.glsl"

uniform uint salt;

// Defines float surface_opacity(Spot).
#pragma surface

void main() {
  if (surface_opacity(find_spot()) <= pixel_random(2u * salt + uint(gl_FrontFacing))) discard;
}
