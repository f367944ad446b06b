// Reads noise and colour splines from the table.
#include "texture/procedures.glsl"

const uint noise_rows = 2;

Noise load_noise(uint record) {
  uvec4 options = table_row(record);
  vec4 numbers = table_floats(record + 1);
  return Noise(int(options.x), options.y, options.z, options.w != 0, numbers.x, numbers.y);
}

// The record is the number of segments, the first colour, and four rows for each segment.
vec4 follow_spline(uint record, float x) {
  uint end = record + 2 + 4 * table_row(record).x;
  vec4 color = table_floats(record + 1);
  for (uint at = record + 2; at < end; at += 4) {
    mat3x4 rises = mat3x4(table_floats(at + 1), table_floats(at + 2), table_floats(at + 3));
    color = follow_segment(color, table_floats(at).xyz, rises, x);
  }
  return color;
}
