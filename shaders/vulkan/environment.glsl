// Look-ups in the environment and its prefiltered maps.

const uint sharp_map = 0;
const uint diffuse_map = 1;

// A map's row of the table is (address, width, height). A texel is three 16-bit shares of a scale,
// which is the upper half of a float: a half float could not hold the sun.
vec3 look_up_map(uint index, vec3 direction) {
  uvec4 map = table_row(frame.environment + index);
  vec2 uv = vec2(fract(0.5 + frame.environment_turns - turns_of(direction.x, direction.z)),
                 2 * turns_of(length(direction.xz), direction.y));
  vec2 at = uv * map.yz - 0.5;
  vec3 sum = vec3(0);
  for (uint i = 0; i < 4; ++i) {
    vec2 corner = vec2(i % 2, i / 2);
    vec2 texel = floor(at) + corner;
    uint x = uint(texel.x + map.y) % map.y;
    uvec2 bits = fetch_pair(map.x, uint(clamp(texel.y, 0, map.z - 1.0)) * map.y + x);
    vec2 weights = abs(1 - corner - fract(at));
    sum += vec3(unpackUnorm2x16(bits.x), unpackUnorm2x16(bits.y).x) *
           (uintBitsToFloat(bits.y & 0xFFFF0000U) * weights.x * weights.y);
  }
  return sum * frame.environment_intensity;
}

// Image-based lighting: the diffuse map at the normal times the albedo `broad`, plus the two
// nearest specular maps at `mirrored` times the albedo `gloss`.
vec3 prefiltered_light(vec3 broad, vec3 normal, vec3 gloss, vec3 mirrored, float roughness) {
  float level = clamp(roughness, 0, 0.99999) * frame.specular_maps;
  vec3 sum = vec3(0);
  for (uint i = 0; i < (max_component(gloss) > 0 ? 3 : 1); ++i) {
    uint k = uint(level) + i - 1;
    uint map = i == 0 ? diffuse_map : k == 0 ? sharp_map : diffuse_map + k;
    sum += look_up_map(map, i == 0 ? normal : mirrored) *
           (i == 0 ? broad : gloss * (1 - abs(level - k)));
  }
  return sum;
}
