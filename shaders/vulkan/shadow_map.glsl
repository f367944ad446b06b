// Shadow mapping (Williams 1978) with percentage-closer filtering (Reeves, Salesin and Cook 1987),
// as render/cpu/shading/shadow_maps.cpp has it.

// The share of a square around `center`, in texels, where nothing is nearer than `depth`.
float lit_share(uint map, vec2 center, float depth) {
  float half_side = frame.shadow_map_filter + 0.5;
  uint taps = uint(ceil(2 * half_side)) + 1;
  float lit = 0;
  for (uint i = 0; i < taps * taps; ++i) {
    vec2 texel = floor(center - half_side) + vec2(i % taps, i / taps);
    vec2 overlap = max(min(texel + 1, center + half_side) - max(texel, center - half_side), 0);
    uvec2 at = uvec2(clamp(texel, 0, frame.shadow_map_size - 1.0));
    float nearest = uintBitsToFloat(fetch_word(map, at.y * frame.shadow_map_size + at.x));
    if (nearest >= depth) lit += overlap.x * overlap.y;
  }
  return lit / (4 * half_side * half_side);
}

// A view is (position, the side of a texel at a depth of 1), (right, 1 if it is parallel), (up, 0)
// and (forward, the address of its depths).
float look_up_shadow(LampData lamp, Receiver receiver, vec3 to_lamp) {
  float side = frame.shadow_map_size;
  for (uint view = 0; view < lamp.shadow_view_count; ++view) {
    uint record = lamp.shadow_views + 4 * view;
    vec4 eye = fetch_floats(record);
    vec4 right = fetch_floats(record + 1);
    uvec4 forward = fetch(record + 3);
    mat3 axes = mat3(right.xyz, fetch_floats(record + 2).xyz, uintBitsToFloat(forward.xyz));
    vec3 seen = (receiver.origin - eye.xyz) * axes;
    float texel = eye.w * (right.w != 0 ? 1 : max(seen.z, 1e-9));
    if (max(abs(seen.x), abs(seen.y)) > texel * 0.5001 * side) continue;

    // Normal offset: a slanted surface leaves its own shadow, by as far as the filter reaches.
    float sine = sqrt(max(1 - square(dot(receiver.normal, to_lamp)), 0));
    float tolerance = texel * frame.shadow_map_tolerance;
    seen += receiver.normal * axes * (tolerance * sine * (frame.shadow_map_filter + 1));
    texel = eye.w * (right.w != 0 ? 1 : max(seen.z, 1e-9));
    return lit_share(forward.w, side / 2 + vec2(seen.x, -seen.y) / texel, seen.z - tolerance);
  }
  return 1;
}
