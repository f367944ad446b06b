// Runs the programs into which render/gpu/scene/program.h turns textures and surfaces. A shader cannot
// recurse, and with one loop each filter is compiled once, however many textures there are.
#include "vulkan/mapping.glsl"
#include "vulkan/image.glsl"
#include "vulkan/procedures.glsl"

// One layer of a surface at a point.
struct Layer {
  vec3 normal;
  float weight;
  float occlusion;
  vec3 emission;
  // (base colour, metalness), (specular colour, specular), (sheen colour, sheen roughness) and
  // (roughness, anisotropy, its turns, index of refraction).
  mat4 inputs;
  Coordinates at;
};

// What normal maps and bump keep from one instruction to the next.
struct Relief {
  vec3 tilt;
  float tile_m;
  float step_m;
  vec3 offset;
};

// `channel` is a Texture::Channel.
vec4 choose_channel(vec4 value, uint channel) {
  if (channel == 0) return value;
  return vec4(vec3(channel == 5 ? luminance(value.rgb) : value[(channel - 1) % 4]), 1);
}

vec4 vertex_color(Point point) {
  if (frame.colors == 0) return vec4(1);
  uvec3 at = frame.colors + point.corners;
  return mat3x4(fetch_floats(at.x), fetch_floats(at.y), fetch_floats(at.z)) * point.weights;
}

float pixel_size_m(Point point) { return max(length(point.steps[0]), length(point.steps[1])); }

// The value of an instruction, before its channel and factor.
vec4 compute(uint op, uint record, Point point, Mapped mapped, mat3x4 operands) {
  vec4 a = operands[0];
  vec4 b = operands[1];
  mat2 footprint = footprint_of(point.steps, mapped.at);
  if (has_images && (op == op_image || op == op_tilt)) {
    return filter_image(record, mapped.at.uv, footprint);
  }
  if (has_procedures && op >= op_pattern && op <= op_ramp) {
    vec2 size = box_around(footprint);
    if (op == op_pattern) return vec4(vec3(draw_pattern(int(record), mapped.at.uv, size)), 1);
    vec2 shape = vec2(a.x, 1);
    if (op != op_ramp) {
      shape = draw_noise(load_noise(record), frame.time_s, mapped, size, pixel_size_m(point));
    }
    if (op == op_noise) return vec4(shape.xxx, 1);
    return follow_spline(op == op_flame ? record + 2 : record, shape.x) *
           vec4(shape.yyy, clamp(3 * shape.y, 0, 1));
  }
  if (has_procedures && op == op_vertex_color) return vertex_color(point);
  if (op == op_white) return vec4(1);
  if (op == op_mix) return mix(a, b, clamp(operands[2].x, 0, 1));
  if (op == op_product) return a * b;
  if (op == op_difference) return b - a;
  if (op == op_cut) return vec4(record != 0 ? step(uintBitsToFloat(record), a.x) : saturate(a.x));
  return a;
}

// As texture/bump.cpp. `value` is the texel of a normal map, or the rise along the tangent.
void shape_normal(uint op, vec4 numbers, Point point, Mapped mapped, vec4 value, vec4 next,
                  inout Relief relief, inout vec3 normal) {
  mat2x3 level = mat2x3(axes_around(point.normal));
  if (op == op_tilt) {
    // The numbers are the strength, and 1 if the image has a border.
    vec3 stored = value.rgb * 2 - 1;
    vec3 tilted = vec3(stored.xy * point.side * numbers.x, max(stored.z, 0.01));
    relief.tilt += (tangent_axes(mapped.at, normal) * tilted - normal) * mapped.share *
                   mix(1, value.a, numbers.y);
  } else if (op == op_measure_bump) {
    // They are the tile's size, or 0 if the mapping gives it, and the finest step in tiles.
    float tiles_per_area = length(mapped.at.gradients[0]) * length(mapped.at.gradients[1]);
    relief.tile_m = numbers.x != 0 ? numbers.x : tiles_per_area > 1e-12 ? inversesqrt(tiles_per_area) : 0;
    relief.step_m = max(max(relief.tile_m * numbers.y, pixel_size_m(point) / 4),
                        length(point.position) * 4e-6 + 1e-9);
  } else if (op == op_move) {
    relief.offset = level * numbers.xy * relief.step_m;
  } else {
    if (op == op_bump) {
      // They are the depth in metres and in tiles.
      float depth_m = numbers.x != 0 ? numbers.x : relief.tile_m * numbers.y;
      relief.tilt = level * vec2(value.x, next.x) * (-point.side * depth_m / (2 * relief.step_m));
    }
    normal = unit_vector(normal + relief.tilt);
    relief.tilt = relief.offset = vec3(0);
  }
}

// The operands are a mix's mask and the opacities of its two sides. A ray that stopped here met
// each side in proportion to its opacity.
float share_of_upper(mat3x4 operands) {
  float mask = clamp(operands[0].x, 0, 1);
  float stopped = mix(operands[1].x, operands[2].x, mask);
  return stopped > 0 ? clamp(mask * operands[2].x / stopped, 0, 1) : mask;
}

// Returns the first register.
vec4 run_program(uint at, Point point, inout Layer layer) {
  vec4 registers[register_count];
  registers[0] = vec4(0);
  Relief relief = Relief(vec3(0), 0, 0, vec3(0));
  // Filtering leaves crumbs of weight, which are not worth a layer.
  for (; layer.weight > 1e-6; at += 2) {
    uvec4 code = table_row(at);
    uint op = code.x & 255;
    if (op == op_end) break;
    vec4 numbers = table_floats(at + 1);
    uint projection = code.x >> projection_shift;
    mat3x4 operands = mat3x4(registers[code.y], registers[code.y + 1], registers[code.y + 2]);
    Mapped mapped = Mapped(point.mesh, 1, vec3(0), 1);
    if (code.w != 0) mapped = map_point(code.w, point, relief.offset, projection);
    vec4 value = vec4(0);
    if (mapped.share > 0) value = compute(op, code.z, point, mapped, operands);

    if (op <= op_cut) {
      value = value * mapped.share + (projection > 0 ? operands[0] : vec4(0));
      registers[code.y] = choose_channel(value, code.x >> channel_shift & 15) * numbers;
    } else if (op <= op_bump) {
      if (has_images || has_procedures) {
        shape_normal(op, numbers, point, mapped, value, operands[1], relief, layer.normal);
      }
    } else if (op == op_occlude) {
      layer.occlusion *= value.x;
    } else if (op == op_emit) {
      layer.emission += value.rgb * layer.weight;
    } else if (op == op_weigh) {
      // The number is 0 for the lower side and 1 for the upper.
      layer.weight *= abs(1 - numbers.x - share_of_upper(operands));
    } else if (op == op_place) {
      // The number is 1 if the projection's share counts.
      layer.at = mapped.at;
      layer.weight *= mix(1, mapped.share, numbers.x);
    } else {
      // The numbers mark the entries to replace, in the column that stands in place of the record.
      bvec4 replaces = notEqual(numbers, vec4(0));
      if (op == op_number_input) value = value.xxxx;
      if (code.z == 0) layer.inputs[0] = mix(layer.inputs[0], value, replaces);
      if (code.z == 1) layer.inputs[1] = mix(layer.inputs[1], value, replaces);
      if (code.z == 2) layer.inputs[2] = mix(layer.inputs[2], value, replaces);
      if (code.z == 3) layer.inputs[3] = mix(layer.inputs[3], value, replaces);
    }
  }
  return registers[0];
}

Layer bare_layer(Point point) { return Layer(point.normal, 1, 1, vec3(0), mat4(0), point.mesh); }
