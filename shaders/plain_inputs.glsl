// The inputs of the plain material at one point. GLSL ES 3.00.

struct PlainInputs {
  vec3 base_color;
  float metalness;
  float roughness;
  float specular;
  vec3 specular_color;
  float ior;
  vec3 sheen_color;
  float sheen_roughness;
  float anisotropy;
  // The direction of the anisotropy. It turns the frame in which the BRDF is evaluated.
  float anisotropy_turns;
};

// From the matrix that PlainLayer of render/program/surface_program.h fills.
PlainInputs unpack_plain_inputs(mat4 m) {
  return PlainInputs(m[0].rgb, m[0].w, m[1].x, m[1].y, m[2].rgb, m[2].w, m[3].rgb, m[3].w, m[1].z,
                     m[1].w);
}
