// One material of a surface. Where a surface mixes several, each sample of a pixel shows one.
#include "spot.glsl"
#include "lighting.glsl"

struct Layer {
  vec3 normal;
  float occlusion;
  vec3 emission;
  // Where a measured material is read.
  Coordinates tiles;
  // Its frame follows the mesh's tangents by this: the material's x along the tangent and the
  // bitangent, and its handedness. With a handedness of 0 it follows the gradients of the tiles.
  vec3 turn;
};

uniform bool is_floor;
layout(location = 0) out uvec4 result;

Layer bare_layer(Spot spot) { return Layer(spot.normal, 1.0, vec3(0.0), spot.uv, vec3(0.0)); }

vec4 baked_openness(Spot spot) {
  if (is_floor) return ground_openness(spot.position);
  return spot.side > 0.0 ? v_openness : vec4(0.0, 0.0, 0.0, v_back_openness);
}
