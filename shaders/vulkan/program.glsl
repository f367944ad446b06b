// Interprets the bytecode of textures and surfaces, whose opcodes layout.glsl lists. With one loop
// for all instructions, a driver compiles each filter once, however many textures a scene has.
#include "texture/operations.glsl"
#include "vulkan/mapping.glsl"
#include "vulkan/image.glsl"
#include "vulkan/procedures.glsl"

// Filtering can leave a layer a tiny weight where it should have none. Such a layer is not shaded.
const float min_layer_weight = 1e-6;

// One layer of a surface at a point.
struct Layer {
  vec3 normal;
  float weight;
  float occlusion;
  vec3 emission;
  // Those of a plain material, for unpack_plain_inputs().
  mat4 inputs;
  // Where a measured material is read.
  Coordinates at;
};

// What normal maps and bump keep from one instruction to the next.
struct TiltState {
  vec3 tilt;
  float tile_m;
  float step_m;
  vec3 offset;
};

vec4 vertex_color(Point point) {
  if (frame.colors == 0) return vec4(1);
  uvec3 at = frame.colors + point.corners;
  return mat3x4(fetch_floats(at.x), fetch_floats(at.y), fetch_floats(at.z)) * point.weights;
}

// A driver inlines every call, so noise and splines are each called from one place.
vec4 draw_procedure(uint op, uint record, Point point, Mapped mapped, vec2 size, vec4 a) {
  if (op == op_vertex_color) return vertex_color(point);
  if (op == op_pattern) return grey(draw_pattern(int(record), mapped.at.uv, size));
  vec2 shape = vec2(a.x, 1);
  if (op != op_ramp) {
    shape = draw_noise(load_noise(record), frame.time_s, mapped, size, pixel_size(point.steps));
  }
  if (op == op_noise) return grey(shape.x);
  return apply_glow(follow_spline(op == op_flame ? record + noise_rows : record, shape.x), shape.y);
}

// The value of an instruction, before its channel and factor. It is a for one that computes none.
vec4 compute(uint op, uint record, Point point, Mapped mapped, mat3x4 operands) {
  vec4 a = operands[0];
  vec4 b = operands[1];
  mat2 footprint = footprint_of(point.steps, mapped.at);
  if (has_images && (op == op_image || op == op_normal_map)) {
    return filter_image(record, mapped.at.uv, footprint);
  }
  if (has_procedures && op >= first_procedure_op && op <= last_procedure_op) {
    return draw_procedure(op, record, point, mapped, box_around(footprint), a);
  }
  if (op == op_constant) return vec4(1);
  if (op == op_mix) return mix_by_red(a, b, operands[2]);
  if (op == op_multiply) return a * b;
  if (op == op_over_share) return over_share(a, b, operands[2]);
  if (op == op_difference) return b - a;
  if (op == op_cutoff) return apply_cutoff(a, uintBitsToFloat(record));
  return a;
}

// Runs an instruction of a normal map or of bump. `value` is the texel of the normal map, or a.
void tilt_normal(uint op, vec4 numbers, Point point, Mapped mapped, vec4 value, vec4 b,
                 inout TiltState state, inout vec3 normal) {
  mat2x3 level = mat2x3(axes_around(point.normal));
  if (op == op_normal_map) {
    state.tilt += mapped.share *
                  normal_map_tilt(value, numbers.y != 0, numbers.x * point.side, mapped.at, normal);
  } else if (op == op_measure_bump) {
    state.tile_m = numbers.x != 0 ? numbers.x : tile_size(mapped.at);
    state.step_m = bump_step(state.tile_m * numbers.y, point.steps, point.position);
  } else if (op == op_move) {
    state.offset = level * numbers.xy * state.step_m;
  } else {
    if (op == op_bump) {
      float depth_m = numbers.x != 0 ? numbers.x : state.tile_m * numbers.y;
      state.tilt = level * vec2(value.x, b.x) * (-point.side * depth_m / (2 * state.step_m));
    }
    normal = unit_vector(normal + state.tilt);
    state.tilt = state.offset = vec3(0);
  }
}

// Runs the bytecode that starts at row `at` of the table. Returns the first register.
vec4 run_program(uint at, Point point, inout Layer layer) {
  vec4 registers[register_count];
  registers[0] = vec4(0);
  TiltState state = TiltState(vec3(0), 0, 0, vec3(0));
  for (; layer.weight > min_layer_weight; at += 2) {
    uvec4 code = table_row(at);
    uint op = code.x & ((1U << channel_shift) - 1);
    if (op == op_end) break;
    vec4 numbers = table_floats(at + 1);
    uint projection = code.x >> projection_shift;
    mat3x4 operands = mat3x4(registers[code.y], registers[code.y + 1], registers[code.y + 2]);
    Mapped mapped = Mapped(point.mesh, 1, vec3(0), 1);
    if (code.w != 0) mapped = map_point(code.w, point, state.offset, projection);
    vec4 value = vec4(0);
    if (mapped.share > 0) value = compute(op, code.z, point, mapped, operands);

    if (op <= last_value_op) {
      // A later projection adds to what the earlier ones left in the register.
      value = value * mapped.share + (projection > 0 ? operands[0] : vec4(0));
      uint channel = (code.x & ((1U << projection_shift) - 1)) >> channel_shift;
      registers[code.y] = choose_channel(value, int(channel)) * numbers;
    } else if (op <= last_normal_op) {
      if (has_images || has_procedures) {
        tilt_normal(op, numbers, point, mapped, value, operands[1], state, layer.normal);
      }
    } else if (op == op_occlude) {
      layer.occlusion *= value.x;
    } else if (op == op_emit) {
      layer.emission += value.rgb * layer.weight;
    } else if (op == op_branch) {
      layer.weight *= abs(1 - numbers.x - value.x);
    } else if (op == op_place) {
      layer.at = mapped.at;
      layer.weight *= mix(1, mapped.share, numbers.x);
    } else {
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

// The layer before any instruction has run.
Layer bare_layer(Point point) { return Layer(point.normal, 1, 1, vec3(0), mat4(0), point.mesh); }
