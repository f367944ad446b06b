// The buffers of all kernels, and how they are read.
#include "common.glsl"
#include "vectors.glsl"
#include "vulkan/layout.glsl"

layout(local_size_x = group_size) in;

// As Specialization.
layout(constant_id = 0) const uint page_count = 1;
layout(constant_id = 1) const uint page_bits = 23;
layout(constant_id = 2) const uint features = 0;
layout(constant_id = 3) const uint register_count = 8;
layout(constant_id = 4) const int measured_models = 0;

const bool has_images = (features & uses_images) != 0;
const bool has_procedures = (features & uses_procedures) != 0;
const bool has_cutouts = (features & uses_cutouts) != 0;

layout(push_constant) uniform Pass { PassData pass; };
layout(binding = 0) uniform Frame { FrameData frame; };
layout(binding = 1) readonly buffer Lamps { LampData lamps[]; };
layout(binding = 2) buffer Work {
  uint mirror_ray_count;
  uvec4 work[];
};
layout(binding = 3) buffer Page { uvec4 rows[]; } pages[max_pages];

const float endless = 1e30;

bool is_set(uint flag) { return (frame.flags & flag) != 0; }

// The heap is one run of addresses over buffers that are each within the device's limit. Not all
// devices can index them by a variable.
#define ON_PAGE(address, ACTION)                   \
  uint page = address >> page_bits;                \
  uint row = address & ((1U << page_bits) - 1);    \
  if (page_count > 7 && page == 7) ACTION(7);      \
  else if (page_count > 6 && page == 6) ACTION(6); \
  else if (page_count > 5 && page == 5) ACTION(5); \
  else if (page_count > 4 && page == 4) ACTION(4); \
  else if (page_count > 3 && page == 3) ACTION(3); \
  else if (page_count > 2 && page == 2) ACTION(2); \
  else if (page_count > 1 && page == 1) ACTION(1); \
  else ACTION(0)

uvec4 fetch(uint address) {
  uvec4 value;
#define READ(i) value = pages[i].rows[row]
  ON_PAGE(address, READ);
  return value;
}

void write_row(uint address, vec4 value) {
#define WRITE_ROW(i) pages[i].rows[row] = floatBitsToUint(value)
  ON_PAGE(address, WRITE_ROW);
}

void write_word(uint address, uint word, float value) {
#define WRITE_WORD(i) pages[i].rows[row][word] = floatBitsToUint(value)
  ON_PAGE(address, WRITE_WORD);
}

vec4 fetch_floats(uint address) { return uintBitsToFloat(fetch(address)); }
uint fetch_word(uint address, uint index) { return fetch(address + index / 4)[index % 4]; }
uvec2 fetch_pair(uint address, uint index) {
  uvec4 row = fetch(address + index / 2);
  return index % 2 == 0 ? row.xy : row.zw;
}

// The scene's table holds all that is small, and its own addresses count from its start.
uvec4 table_row(uint index) { return fetch(frame.table + index); }
vec4 table_floats(uint index) { return fetch_floats(frame.table + index); }
