#version 460
// Reads the textures of one layer of each path's surface, and leaves for the shading kernels its
// frame, its weight and its inputs, as material/surface/surface_layers.h does.
#include "vulkan/path.glsl"
#include "vulkan/point.glsl"
#include "vulkan/program.glsl"

// A material that lies bare on a mesh's UVs follows the mesh's own smooth tangents. `tiles` is the
// x axis and handedness of its UvTransform.
mat3 direct_axes(Point point, vec3 tiles) {
  vec3 tangent = unit_vector(point.tangent - point.normal * dot(point.tangent, point.normal));
  mat2x3 level = mat2x3(tangent, cross(point.normal, tangent) * point.handedness);
  return mat3(level * tiles.xy, level * vec2(-tiles.y, tiles.x) * tiles.z, point.normal);
}

mat3 layer_axes(Point point, Layer layer) {
  float cosine = cosine_of_turns(layer.inputs[3].z);
  float sine = sine_of_turns(layer.inputs[3].z);
  return tangent_axes(layer.at, facing(layer.normal, point.view, 0.005)) *
         mat3(cosine, sine, 0, -sine, cosine, 0, 0, 0, 1);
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
  vec4 tiles = table_floats(record + 1);
  Layer layer = bare_layer(point);
  layer.inputs = mat4(table_floats(record + 2), table_floats(record + 3), table_floats(record + 4),
                      table_floats(record + 5));
  run_program(head.x, point, layer);
  store(slot_radiance, load(slot_radiance) + vec4(layer.emission, 0));
  if (layer.weight <= 1e-6) return;

  bool is_direct = (point.part.w & part_is_direct) != 0;
  mat3 axes = is_direct ? direct_axes(point, tiles.yzw) : layer_axes(point, layer);
  store(slot_layer, vec4(axes[0], layer.weight));
  store(slot_layer + 1, vec4(axes[1], layer.occlusion));
  store(slot_layer + 2, axes[2], head.y);
  if (head.y == model_plain) {
    for (uint i = 0; i < 4; ++i) store(slot_inputs + i, layer.inputs[i]);
    return;
  }
  mat2 footprint = footprint_of(point.steps, layer.at);
  vec2 to_widths = vec2(1, tiles.x);
  float side = max(length(footprint[0] * to_widths), length(footprint[1] * to_widths));
  store(slot_inputs, vec3(layer.at.uv, side), head.z);
  store(slot_inputs + 1, vec3(0), is_direct ? 1 : 0);
}
