#version 460
// Lights the layers that are of the plain material.
#include "plain.glsl"
#include "vulkan/path.glsl"
#include "texture/mapping.glsl"
#include "vulkan/environment.glsl"
#include "vulkan/shading.glsl"

vec3 fetch_plain_albedo(ivec2 cell) {
  return fetch_floats(frame.albedos + cell.y * albedo_side + cell.x).xyz;
}

PlainInputs load_inputs() {
  return unpack_plain_inputs(
      mat4(load(slot_inputs), load(slot_inputs + 1), load(slot_inputs + 2), load(slot_inputs + 3)));
}

// One mirror ray serves all layers. It takes the direction of the layer that reflects most.
void add_mirror(Shading shading, vec3 reflectance) {
  vec4 sum = load(slot_mirror);
  float strength = max_component(reflectance);
  store(slot_mirror, vec4(sum.rgb + reflectance, max(sum.w, strength)));
  if (strength < sum.w) return;
  store(slot_mirror + 1, shading.axes * unit_vector(shading.view * vec3(-1, -1, 1)), 0);
}

void main() {
  if (!begin_path() || layer_model() != model_plain) return;
  Shading shading = load_shading();
  PlainBrdf brdf = plain_prepare(load_inputs(), shading.view);
  vec3 sum = vec3(0);
  for (uint i = 0; i < (is_baked() ? 1 : frame.light_count); ++i) {
    IncidentLight incident = incident_light(shading, i);
    sum += plain_evaluate(brdf, incident.direction) * incident.color;
  }
  if (is_baked()) {
    sum += (brdf.broad_albedo + brdf.gloss_albedo) * baked_ambient();
  } else if (frame.environment != 0) {
    sum += environment_share(shading) *
           prefiltered_light(brdf.broad_albedo, shading.axes[2], brdf.gloss_albedo,
                             shading.axes * plain_gloss_direction(brdf), brdf.roughness);
  }
  add_radiance(shading, sum);
  vec3 reflectance = brdf.mirror_albedo * shading.weight;
  if (max_component(reflectance) > 0) add_mirror(shading, reflectance);
}
