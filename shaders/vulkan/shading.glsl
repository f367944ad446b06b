// What the kernels of all materials share: a layer's frame, and the light that reaches it.
#include "shading_frame.glsl"
#include "vulkan/lamps.glsl"

struct Shading {
  mat3 axes;
  float weight;
  float occlusion;
  vec3 view;
};

uint layer_model() { return load_bits(slot_layer + 2).w; }

Shading load_shading() {
  vec4 tangent = load(slot_layer);
  vec4 bitangent = load(slot_layer + 1);
  mat3 axes = mat3(tangent.xyz, bitangent.xyz, load(slot_layer + 2).xyz);
  return Shading(axes, tangent.w, bitangent.w, local_view(-load_ray_direction(), axes));
}

// In the layer's frame.
struct IncidentLight {
  vec3 direction;
  vec3 color;
};

bool is_baked() { return frame.light_samples != 0; }
vec3 baked_ambient() { return load(slot_baked + 2).rgb; }

// The light of lamp `i`, or the one light of a light map.
IncidentLight incident_light(Shading shading, uint i) {
  vec4 light = load(is_baked() ? slot_baked : slot_lamps + i);
  vec3 color = is_baked() ? load(slot_baked + 1).rgb
                          : lamps[i].color * (length(light.xyz) * light.w * dimming());
  return IncidentLight(unit_vector(light.xyz) * shading.axes, color);
}

// The environment's light is found without shadows. This is the factor that occludes it, which is
// the share that shadows leave of the lamps that stand for it.
vec3 environment_share(Shading shading) {
  return unshadowed_share(frame.light_count, load_receiver().normal) * shading.occlusion;
}

void add_radiance(Shading shading, vec3 radiance) {
  store(slot_radiance, load(slot_radiance) + vec4(radiance * shading.weight, 0));
}
