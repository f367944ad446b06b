// The surface where a ray ended, as render/cpu/visibility/hits.cpp describes it.
#include "shading_frame.glsl"

struct Point {
  uvec3 corners;
  // The part's row of the table.
  uvec4 part;
  vec3 weights;
  // The gradients of the second and third weights.
  mat2x3 weight_gradients;
  // How the normal changes with them.
  mat2x3 normal_steps;
  vec3 position;
  vec3 origin;
  vec3 view;
  // -1 where the back is seen. Both normals are on the viewer's side.
  float side;
  vec3 face_normal;
  vec3 normal;
  vec3 tangent;
  float handedness;
  Coordinates mesh;
  // Along the surface, from one pixel to the next.
  mat2x3 steps;
};

Coordinates blend_coordinates(Point point, vec2 a, vec2 b, vec2 c) {
  mat2 steps = mat2(b - a, c - a);
  return Coordinates(a + steps * point.weights.yz, point.weight_gradients * transpose(steps));
}

Point describe_hit(Ray ray, Hit hit) {
  Point point;
  uvec4 triangle = fetch(frame.triangles + hit.triangle);
  point.corners = triangle.xyz;
  point.part = table_row(triangle.w);
  uvec3 at = frame.vertices + 3 * triangle.xyz;
  mat3x4 places = mat3x4(fetch_floats(at.x), fetch_floats(at.y), fetch_floats(at.z));
  mat3x4 normals = mat3x4(fetch_floats(at.x + 1), fetch_floats(at.y + 1), fetch_floats(at.z + 1));
  mat3x4 tangents = mat3x4(fetch_floats(at.x + 2), fetch_floats(at.y + 2), fetch_floats(at.z + 2));

  point.weights = vec3(1 - hit.weights.x - hit.weights.y, hit.weights);
  vec3 edge1 = places[1].xyz - places[0].xyz;
  vec3 edge2 = places[2].xyz - places[0].xyz;
  point.position = places[0].xyz + edge1 * hit.weights.x + edge2 * hit.weights.y;
  point.view = -ray.direction;
  vec3 area = cross(edge1, edge2);
  point.side = sign_of(dot(area, point.view));
  float per_area = inversesqrt(max(dot(area, area), 1e-36)) * point.side;
  vec3 face = point.face_normal = area * per_area;
  point.normal = visible_normal((normals * point.weights).xyz, point.side, point.view);
  point.normal_steps = mat2x3((normals[1] - normals[0]).xyz, (normals[2] - normals[0]).xyz);
  point.tangent = (tangents * point.weights).xyz;
  point.handedness = tangents[0].w * point.side;
  point.weight_gradients = mat2x3(cross(edge2, face), cross(face, edge1)) * per_area;
  point.mesh = blend_coordinates(point, vec2(places[0].w, normals[0].w),
                                 vec2(places[1].w, normals[1].w), vec2(places[2].w, normals[2].w));

  // Rays leave from the smooth surface, which avoids the shadow terminator (Hanika 2021), and from
  // far enough above it to be clear of rounding errors.
  vec3 heights = vec3(dot(places[0].xyz - point.position, normals[0].xyz),
                      dot(places[1].xyz - point.position, normals[1].xyz),
                      dot(places[2].xyz - point.position, normals[2].xyz));
  vec3 lift = (normals * (max(heights * point.side, 0) * point.weights)).xyz * point.side;
  vec3 extent = abs(edge1) + abs(edge2);
  float margin = dot(abs(face), abs(places[0].xyz) + extent) * 1e-6 + dot(extent, vec3(1e-7));
  point.origin = point.position + lift + face * margin;

  mat2x3 offsets = ray.origin_steps + ray.direction_steps * hit.distance;
  vec3 slide = point.view / max(dot(face, point.view), 1e-4);
  point.steps = offsets - outerProduct(slide, face * offsets);
  return point;
}
