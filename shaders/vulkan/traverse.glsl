// BVH traversal: by ray queries where the device has them, and otherwise with a stack. intersect()
// gives a ray's nearest hit between `near` and `far`, or with `takes_any` the first that it finds.
#ifdef RAY_QUERY

layout(binding = 4) uniform accelerationStructureEXT structure;

Hit intersect(vec3 origin, vec3 direction, float near, float far, bool takes_any) {
  if (near > far) return no_hit;
  rayQueryEXT query;
  uint flags = gl_RayFlagsOpaqueEXT | (takes_any ? gl_RayFlagsTerminateOnFirstHitEXT : 0);
  rayQueryInitializeEXT(query, structure, flags, 0xFF, origin, near, direction, far);
  while (rayQueryProceedEXT(query)) {
  }
  if (rayQueryGetIntersectionTypeEXT(query, true) == gl_RayQueryCommittedIntersectionNoneEXT) {
    return no_hit;
  }
  return Hit(rayQueryGetIntersectionBarycentricsEXT(query, true),
             rayQueryGetIntersectionTEXT(query, true),
             uint(rayQueryGetIntersectionInstanceIdEXT(query, true)) << triangle_batch_bits |
                 uint(rayQueryGetIntersectionPrimitiveIndexEXT(query, true)));
}

#else

// The slab test: where the ray enters a box, or `endless` if it misses.
float enter_box(vec3 to_low, vec3 to_high, vec3 per_direction, float near, float far) {
  vec3 first = min(to_low * per_direction, to_high * per_direction);
  vec3 last = max(to_low * per_direction, to_high * per_direction);
  float entry = max(max_component(first), near);
  // The margin keeps rounding from losing a flat box (Ize 2013).
  return entry <= min(min_component(last), far) * 1.000001 ? entry : endless;
}

// A watertight test by signed volumes. The corners are relative to the ray's origin. Two triangles
// find the same volume for their shared edge, with opposite signs, so no ray slips between them.
void intersect_triangle(vec3 a, vec3 b, vec3 c, uint index, vec3 direction, float near,
                        inout Hit hit) {
  precise vec3 volumes = vec3(dot(cross(c - b, c + b), direction),
                              dot(cross(a - c, a + c), direction),
                              dot(cross(b - a, b + a), direction));
  float sum = volumes.x + volumes.y + volumes.z;
  if (sum == 0 || max_component(volumes * -sign_of(sum)) > abs(sum) * 2e-7) return;
  vec3 normal = cross(b - a, c - a);
  float distance = dot(a, normal) / dot(direction, normal);
  if (distance >= near && distance <= hit.distance) hit = Hit(volumes.yz / sum, distance, index);
}

// A node is (low, link) and (high, 0) for each of two children. A leaf is a run of triangles, each
// (a, index), (b, leaf_bit if it is the last) and (c, 0). Links count rows from the root.
Hit intersect(vec3 origin, vec3 direction, float near, float far, bool takes_any) {
  if (frame.tree == 0) return no_hit;
  vec3 per_direction = 1 / mix(direction, vec3(1e-18), lessThan(abs(direction), vec3(1e-18)));
  Hit hit = Hit(vec2(0), far, no_triangle);
  uint waiting[64];
  int depth = 0;
  uint link = 0;
  while (true) {
    uint address = frame.tree + (link & ~leaf_bit);
    uvec4 first = fetch(address);
    uvec4 second = fetch(address + 1);
    uvec4 third = fetch(address + 2);
    vec3 a = uintBitsToFloat(first.xyz) - origin;
    vec3 b = uintBitsToFloat(second.xyz) - origin;
    vec3 c = uintBitsToFloat(third.xyz) - origin;
    bool is_done;
    if (link >= leaf_bit) {
      intersect_triangle(a, b, c, first.w, direction, near, hit);
      if (takes_any && hit.triangle != no_triangle) break;
      is_done = second.w != 0;
      link += 3;
    } else {
      vec3 d = fetch_floats(address + 3).xyz - origin;
      float left = enter_box(a, b, per_direction, near, hit.distance);
      float right = enter_box(c, d, per_direction, near, hit.distance);
      is_done = min(left, right) == endless;
      link = left <= right ? first.w : third.w;
      if (max(left, right) < endless) waiting[depth++] = left <= right ? third.w : first.w;
    }
    if (is_done) {
      if (depth == 0) break;
      link = waiting[--depth];
    }
  }
  return hit;
}

#endif
