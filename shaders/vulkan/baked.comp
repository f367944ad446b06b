#version 460
// Reads the light map, as render/prepared/light_map.cpp does. It splits the baked irradiance into
// one distant light and an ambient rest.
#include "vulkan/path.glsl"

// The irradiance and the light vector, as six half floats in a row.
mat2x3 fetch_light(uint index) {
  uvec4 row = fetch(frame.light_samples + index);
  vec2 middle = unpackHalf2x16(row.y);
  return mat2x3(vec3(unpackHalf2x16(row.x), middle.x), vec3(middle.y, unpackHalf2x16(row.z)));
}

uint lattice_size(uint steps) { return (steps + 1) * (steps + 2) / 2; }

// Both look-ups return the directed light, the ambient light and the light vector, as columns.
mat3 look_up_surface(Hit hit, bool is_backside) {
  uvec2 lattice = fetch_pair(frame.light_lattices, hit.triangle);
  uint steps = lattice.y;
  uint start = lattice.x + (is_backside ? lattice_size(steps) : 0);
  vec2 place = clamp(hit.weights, 0, 1) * steps;
  uvec2 cell = uvec2(place);
  cell.x = min(cell.x, steps - 1);
  cell.y = min(cell.y, steps - 1 - cell.x);
  vec2 within = place - cell;
  bool is_upper = within.x + within.y > 1 && cell.x + cell.y + 2 <= steps;
  if (is_upper) within = 1 - within;
  vec3 weights = vec3(1 - within.x - within.y, within);
  mat2x3 sum = mat2x3(0);
  for (uint i = 0; i < 3; ++i) {
    uvec2 corner = uvec2(i % 2, i / 2);
    uvec2 at = cell + (is_upper ? 1 - corner : corner);
    uint index = lattice_size(steps) - lattice_size(steps - at.y) + at.x;
    sum += fetch_light(start + index) * weights[i];
  }
  // Under one light the light vector is as long as the luminance, and under an even sky 2/3 of
  // that. `focus` maps this range to 1...0.
  float focus = clamp(3 * length(sum[1]) / (luminance(sum[0]) + 1e-20) - 2, 0, 1);
  return mat3(sum[0] * focus, sum[0] * (1 - focus), sum[1]);
}

mat3 look_up_grid(Receiver receiver) {
  uvec3 nodes = frame.grid_nodes.xyz;
  vec3 place = (receiver.position - frame.grid_corner) / frame.grid_spacing + receiver.normal;
  uvec3 cell = uvec3(clamp(place, vec3(0), vec3(nodes) - 2));
  vec3 within = clamp(place - cell, 0, 1);
  mat3 light = mat3(0);
  for (uint axis = 0; axis < 3; ++axis) {
    vec3 ahead = vec3(0);
    vec3 behind = vec3(0);
    for (uint i = 0; i < 8; ++i) {
      uvec3 corner = uvec3(i) >> uvec3(0, 1, 2) & 1;
      uvec3 at = cell + corner;
      uint first = 6 * ((at.z * nodes.y + at.y) * nodes.x + at.x) + 2 * axis;
      vec3 shares = abs(1 - vec3(corner) - within);
      float weight = shares.x * shares.y * shares.z;
      ahead += fetch_light(first)[0] * weight;
      behind += fetch_light(first + 1)[0] * weight;
    }
    light[0] += (ahead - behind) * receiver.normal[axis];
    light[1] += min(ahead, behind) * square(receiver.normal[axis]);
    light[2][axis] = luminance(ahead - behind);
  }
  return mat3(max(light[0], 0), light[1], light[2]);
}

void main() {
  if (!begin_path()) return;
  Receiver receiver = load_receiver();
  if ((receiver.flags & on_surface) == 0) return;
  mat3 light = frame.light_lattices == 0
                   ? look_up_grid(receiver)
                   : look_up_surface(load_hit(), (receiver.flags & on_backside) != 0);
  vec3 direction = dot(light[2], light[2]) > 0 ? unit_vector(light[2]) : vec3(0, 0, 1);
  float cosine = dot(direction, receiver.normal);
  // Grazing light counts as ambient, since dividing by its cosine would magnify it without bound.
  const float min_directed_cosine = 0.05;
  bool is_directed = cosine >= min_directed_cosine && max_component(light[0]) > 0;
  store(slot_baked, is_directed ? direction : vec3(0), 0);
  store(slot_baked + 1, is_directed ? light[0] / cosine : vec3(0), 0);
  store(slot_baked + 2, is_directed ? light[1] : light[0] + light[1], 0);
}
