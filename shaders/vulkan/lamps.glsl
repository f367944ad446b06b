// Reads the lamps' samples, which light.comp stored for each path.

// How many lamps give light. Ambient occlusion may add a black sky, which only dims the others.
uint shining_lamps() {
  return is_set(occlusion_dims_lights) ? frame.light_count : frame.lamp_count;
}

// The factor by which ambient occlusion dims all lamps.
float dimming() {
  return is_set(occlusion_dims_lights) ? load(slot_lamps + frame.light_count).w : 1;
}

// The share of the light of the lamps from `first` on that shadows leave on a matte surface, and 1
// where none of it would come anyway.
vec3 unshadowed_share(uint first, vec3 normal) {
  vec3 open = vec3(0);
  vec3 arriving = vec3(0);
  for (uint i = first; i < shining_lamps(); ++i) {
    vec4 light = load(slot_lamps + i);
    vec3 facing = lamps[i].color * dot(light.xyz, normal);
    open += facing;
    arriving += facing * light.w;
  }
  arriving *= dimming();
  return mix(vec3(1), arriving / max(open, 1e-30), lessThan(arriving, open));
}
