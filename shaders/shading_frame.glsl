// The frame and the footprint in which a material is shaded. Every shading path of the GPU renderer
// and of the web page gets them here. GLSL ES 3.00, after material/surface/shading_frame-inl.h.
#ifndef SHADING_FRAME_GLSL
#define SHADING_FRAME_GLSL

#include "texture/mapping.glsl"

// An interpolated normal, on the viewer's side. Near a silhouette it can point away from the
// view, and is then bent to just face it. Lamps and mappings use it. `side` is -1 on the back.
vec3 visible_normal(vec3 normal, float side, vec3 view) {
  const float min_cosine = 1e-3;
  return bend_towards(unit_vector(normal) * side, view, min_cosine);
}

// The one rule for grazing views: a shading normal is bent towards the viewer until the view has
// this cosine, which is 89.7 degrees. Materials divide by that cosine.
const float min_view_cosine = 0.005;

vec3 shading_normal(vec3 normal, vec3 view) { return bend_towards(normal, view, min_view_cosine); }

// The view within the axes. Bending leaves its cosine a rounding error short, which this makes up.
vec3 local_view(vec3 view, mat3 axes) {
  vec3 local = view * axes;
  return vec3(local.xy, max(local.z, min_view_cosine));
}

// Axes that follow the gradients of texture coordinates, turned anticlockwise by `turns`.
mat3 mapped_axes(vec3 normal, vec3 view, Coordinates at, float turns) {
  float cosine = cosine_of_turns(turns);
  float sine = sine_of_turns(turns);
  return tangent_axes(at, shading_normal(normal, view)) * mat3(mat2(cosine, sine, -sine, cosine));
}

// Axes that follow the mesh's smooth tangent, whose w is its handedness. They are for a material
// that lies directly on the mesh's UVs. `direct` is the x axis and handedness of its DirectMapping.
mat3 direct_axes(vec3 normal, vec3 view, vec4 mesh_tangent, vec3 direct) {
  normal = shading_normal(normal, view);
  vec3 tangent = unit_vector(mesh_tangent.xyz - normal * dot(mesh_tangent.xyz, normal));
  mat2x3 level = mat2x3(tangent, cross(normal, tangent) * mesh_tangent.w);
  return mat3(level * direct.xy, level * vec2(-direct.y, direct.x) * direct.z, normal);
}

// ShadingPoints::footprint: the longer of a pixel's two steps along the surface, in tile widths.
// `aspect` is the tile's height over its width.
float footprint_in_tile_widths(mat2x3 steps, Coordinates at, float aspect) {
  mat2 footprint = footprint_of(steps, at);
  return max(length(footprint[0] * vec2(1.0, aspect)), length(footprint[1] * vec2(1.0, aspect)));
}

#endif
