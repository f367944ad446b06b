// Draws only depth, for the camera and for lamps. What is partly opaque is there in that share of
// the samples.
#include "surface_point.glsl"

uniform uint salt;

// Defines float surface_opacity(SurfacePoint).
#pragma surface

void main() {
  if (surface_opacity(find_surface_point()) <= pixel_random(2u * salt + uint(gl_FrontFacing))) discard;
}
