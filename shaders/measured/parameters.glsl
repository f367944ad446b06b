// The parameter block, as render/pack/parameters.cpp writes it.

const int mixture_model = 1;
const int pyramid_model = 2;
const int relief_model = 4;

// The model, the width, the height and the number of levels.
const int tile_at = 0;
// The first colour step, the number of steps, and the seam or 0.
const int edits_at = 1;
// One quad for each level. For factors: its first row and the length of a row, in quads. For a
// relief: its first texel, nothing, the height of byte 0, and the height of one unit of a byte.
const int levels_at = 2;
// The rest belongs to the model.
const int model_at = 18;

ivec4 int_parameters(int i) { return ivec4(fetch_parameters(i)); }
vec4 float_parameters(int i) { return uintBitsToFloat(fetch_parameters(i)); }

// Word k of a quad. Some drivers turn an index that varies into a trip through memory.
uint word_of(uvec4 quad, int k) {
  uvec2 two = (k & 2) == 0 ? quad.xy : quad.zw;
  return (k & 1) == 0 ? two.x : two.y;
}

vec4 bytes_of(uint word) { return vec4((uvec4(word) >> uvec4(0, 8, 16, 24)) & 255u); }
