#version 460
// Reads the textures of one layer of each path's surface, and leaves for the shading kernels its
// frame, its weight and its inputs, as material/surface/surface_layers.h does.
#include "plain_inputs.glsl"
#include "shading_frame.glsl"
#include "vulkan/path.glsl"
#include "vulkan/point.glsl"
#include "vulkan/program.glsl"

mat3 layer_axes(Point point, Layer layer, bool is_direct, vec3 direct) {
  if (is_direct) {
    return direct_axes(point.normal, point.view, vec4(point.tangent, point.handedness), direct);
  }
  float turns = unpack_plain_inputs(layer.inputs).anisotropy_turns;
  return mapped_axes(layer.normal, point.view, layer.at, turns);
}

void main() {
  if (!begin_path()) return;
  store(slot_layer + 2, vec3(0), model_unlit);
  Hit hit = load_hit();
  if (hit.triangle == no_triangle) return;
  Point point = describe_hit(load_ray(), hit);
  if (pass.layer >= point.part.y) return;

  uint record = point.part.x + pass.layer * layer_rows;
  uvec4 head = table_row(record);
  // The aspect, and the x axis and handedness of a direct material.
  vec4 shape = table_floats(record + 1);
  Layer layer = bare_layer(point);
  uint inputs = record + layer_inputs_row;
  layer.inputs = mat4(table_floats(inputs), table_floats(inputs + 1), table_floats(inputs + 2),
                      table_floats(inputs + 3));
  run_program(head.x, point, layer);
  store(slot_radiance, load(slot_radiance) + vec4(layer.emission, 0));
  if (layer.weight <= min_layer_weight) return;

  bool is_direct = (point.part.w & part_is_direct) != 0;
  mat3 axes = layer_axes(point, layer, is_direct, shape.yzw);
  store(slot_layer, vec4(axes[0], layer.weight));
  store(slot_layer + 1, vec4(axes[1], layer.occlusion));
  store(slot_layer + 2, axes[2], head.y);
  if (head.y == model_plain) {
    for (uint i = 0; i < 4; ++i) store(slot_inputs + i, layer.inputs[i]);
    return;
  }
  float footprint = footprint_in_tile_widths(point.steps, layer.at, shape.x);
  store(slot_inputs, vec3(layer.at.uv, footprint), head.z);
  store(slot_inputs + 1, vec3(0), is_direct ? 1 : 0);
}
