#version 460
// Lights the layers that are of one measured model.
#include "vulkan/path.glsl"
#include "vulkan/shading.glsl"

// A material's record is the addresses of its texels, pairs and grids, and then its parameters.
uint material_record;
uvec4 material_tables;

uvec4 fetch_parameters(int i) { return table_row(material_record + 1 + i); }
uvec4 fetch_texels(int i) { return fetch(material_tables.x + i); }
uvec4 fetch_pairs(int i) { return fetch(material_tables.y + i); }
uvec4 fetch_grids(int i) { return fetch(material_tables.z + i); }

#include "measured/measured.glsl"

// Four lights at 45 degrees stand for the even part of baked light.
const uint ambient_light_count = 4;

IncidentLight ambient_light(uint i) {
  vec2 corner = vec2(i % 2, i / 2) - 0.5;
  return IncidentLight(vec3(corner, sqrt(0.5)),
                       baked_ambient() * (sqrt(2.0) / ambient_light_count));
}

IncidentLight environment_light(Shading shading, uint i, vec3 share) {
  return IncidentLight(lamps[frame.lamp_count + i].place * shading.axes,
                       lamps[frame.lamp_count + i].color * share);
}

void main() {
  if (!begin_path() || layer_model() != measured_models) return;
  uvec4 place = load_bits(slot_inputs);
  material_record = place.w;
  material_tables = table_row(material_record);
  // A direct material gets each of the environment's lamps with its own shadow.
  bool is_direct = load_bits(slot_inputs + 1).w != 0;
  Shading shading = load_shading();
  vec3 at = uintBitsToFloat(place.xyz);
  MeasuredPoint point = measured_prepare(at.xy, at.z, shading.view, frame.dither);

  uint direct_count = is_baked() ? 1 : is_direct ? shining_lamps() : frame.light_count;
  uint other_count =
      is_baked() ? ambient_light_count : is_direct ? 0 : frame.environment_light_count;
  vec3 share = is_baked() || is_direct ? vec3(1) : environment_share(shading);
  vec3 sum = vec3(0);
  for (uint i = 0; i < direct_count + other_count; ++i) {
    uint other = i - direct_count;
    IncidentLight incident = i < direct_count ? incident_light(shading, i)
                             : is_baked()     ? ambient_light(other)
                                              : environment_light(shading, other, share);
    if (incident.direction.z > 0 && max_component(incident.color) > 0) {
      sum += measured_evaluate(point, incident.direction) * incident.color;
    }
  }
  add_radiance(shading, sum);
}
