// Passes a vertex on to the rasteriser. export/web/mesh.cpp writes the attributes in this order.
uniform mat4 to_clip;

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec4 tangent;
layout(location = 3) in vec4 uvs;
layout(location = 4) in vec3 color;
layout(location = 5) in vec4 openness;
layout(location = 6) in float back_openness;

out vec3 v_position;
out vec3 v_normal;
out vec4 v_tangent;
out vec4 v_uvs;
out vec3 v_color;
out vec4 v_openness;
out float v_back_openness;

// Surfaces are shaded only where their depth equals that of an earlier pass.
invariant gl_Position;

void main() {
  v_position = position;
  v_normal = normal;
  v_tangent = tangent;
  v_uvs = uvs;
  v_color = color;
  v_openness = openness;
  v_back_openness = back_openness;
  gl_Position = to_clip * vec4(position, 1.0);
}
