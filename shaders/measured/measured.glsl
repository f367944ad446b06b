// Material::evaluate for the three measured models and their edits, in GLSL ES 3.00.
//
// Before including this, a host defines how the tables of render/pack/packed_material.h are read.
// `i` counts quads from the start of the current material's table:
//
//     uvec4 fetch_parameters(int i);
//     uvec4 fetch_texels(int i);
//     uvec4 fetch_pairs(int i);
//     uvec4 fetch_grids(int i);
//     const int measured_models;  // the sum of the models that can occur: others cost no code
//
// Drivers inline every call, so call each of the two functions below from one place.
#include "../common.glsl"
#include "parameters.glsl"
#include "texel_choice.glsl"
#include "edits.glsl"
#include "direction_grid.glsl"
#include "factors.glsl"
#include "lobes/lobe.glsl"
#include "mixture.glsl"
#include "height_search.glsl"
#include "relief.glsl"

// All that does not depend on the light.
struct MeasuredPoint {
  int model;
  vec3 view;
  FactorPoint factors;
  MixturePoint mixture;
  ReliefPoint relief;
};

bool is_mixture(int model) {
  return (measured_models & mixture_model) != 0 && model == mixture_model;
}

// The arguments are those of ShadingPoints.
MeasuredPoint measured_prepare(vec2 uv, float footprint, vec3 view, vec3 dither) {
  MeasuredPoint point;
  ivec4 tile = int_parameters(tile_at);
  point.model = tile.x;
  point.view = view;
  cross_seam(vec2(tile.yz), dither.z, uv, footprint);
  int level = choose_level(tile.y, tile.w, footprint, dither.z);
  if ((measured_models & relief_model) != 0 && point.model == relief_model) {
    point.relief = relief_prepare(tile.yz, level, uv, view, dither.xy);
  } else if ((measured_models & (mixture_model | pyramid_model)) != 0) {
    int row = choose_row(tile.yz, level, uv, dither.xy);
    int basis = 0;
    if (is_mixture(point.model)) {
      point.mixture = mixture_prepare(row, view);
      basis = point.mixture.basis;
    }
    point.factors = factors_prepare(row, basis, view);
  }
  return point;
}

// pi * BRDF * cosine, for a unit vector towards the light in the point's frame.
vec3 measured_evaluate(MeasuredPoint point, vec3 light) {
  if (light.z <= 0.0) return vec3(0.0);
  vec3 value = vec3(0.0);
  vec3 paint = vec3(0.0);
  if ((measured_models & relief_model) != 0 && point.model == relief_model) {
    value = relief_evaluate(point.relief, point.view, light);
  } else if ((measured_models & (mixture_model | pyramid_model)) != 0) {
    vec3 lifted = is_mixture(point.model) ? lift(light, point.mixture.min_cosine) : light;
    float fade;
    vec3 encoded = factors_evaluate(point.factors, lifted, fade);
    if (is_mixture(point.model)) {
      // Beyond the measured lights, the residual must fade as the lobes do. It is sRGB-encoded, and
      // the square root of the fade approximates that encoding.
      value = mixture_evaluate(point.mixture, lifted, light.z, encoded * sqrt(fade), paint);
    } else {
      value = srgb_decode(encoded) * fade;
    }
  }
  return apply_color_steps(value) + paint;
}
