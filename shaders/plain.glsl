// The plain material: glTF's metallic-roughness BRDF, with a Lambertian base, an anisotropic GGX
// gloss and a Charlie sheen, as material/plain/plain_brdf.h defines it. GLSL ES 3.00.
// A tiny floor on a divisor only keeps the result finite where that divisor would be 0.
// Directions are in a frame whose z is the normal and whose x is the direction of anisotropy.
#include "common.glsl"
#include "plain_inputs.glsl"

// The host defines this: (facing, grazing, sheen) of PlainAlbedos at (column, row).
vec3 fetch_plain_albedo(ivec2 cell);

// The material at one point, for one view.
struct PlainBrdf {
  vec3 view;
  vec3 diffuse;
  // The gloss's reflectance head-on and at grazing angles. Zero where it is a mirror.
  vec3 f0;
  vec3 f90;
  vec2 alpha;
  // For the prefiltered environment.
  float roughness;
  vec3 sheen;
  float sheen_roughness;
  // The shares of light that go into the diffuse and sheen lobes, the gloss, and a perfect mirror.
  vec3 broad_albedo;
  vec3 gloss_albedo;
  vec3 mirror_albedo;
};

// Below this roughness, the sheen is a rim too thin for its table of albedos.
const float min_sheen_roughness = 0.15;

// A bilinear look-up in PlainAlbedos. The margin keeps the next cell within the table.
vec3 plain_albedos(float roughness, float cos_view) {
  const float last = float(albedo_side - 1) - 0.001;
  vec2 place = vec2(sqrt(clamp(cos_view, 0.0, 1.0)), roughness) * last;
  ivec2 cell = ivec2(place);
  vec2 within = place - vec2(cell);
  vec3 upper = mix(fetch_plain_albedo(cell), fetch_plain_albedo(cell + ivec2(1, 0)), within.x);
  vec3 lower = mix(fetch_plain_albedo(cell + ivec2(0, 1)), fetch_plain_albedo(cell + 1), within.x);
  return mix(upper, lower, within.y);
}

// The weight of f90 in F_Schlick, the Fresnel term (Schlick 1994): F = mix(f0, f90, weight).
float schlick_weight(float cosine) {
  float away = clamp(1.0 - cosine, 0.0, 1.0);
  return away * away * away * away * away;
}

// Pi times D_GGX, the anisotropic distribution of microfacet normals (Trowbridge and Reitz 1975).
float ggx_distribution(vec2 alpha, vec3 halfway) {
  float area = alpha.x * alpha.y;
  vec3 stretched = halfway * vec3(alpha.yx, area);
  float ratio = area / max(dot(stretched, stretched), 1e-24);
  return area * ratio * ratio;
}

// V_SmithGGXCorrelated: height-correlated masking (Heitz 2014), over 4 cos(light) cos(view).
float ggx_visibility(vec2 alpha, vec3 light, vec3 view) {
  vec3 stretch = vec3(alpha, 1.0);
  return 0.5 / max(light.z * length(view * stretch) + view.z * length(light * stretch), 1e-12);
}

// The albedo of an anisotropic GGX lobe, as the factors of f0 and of f90. It samples visible
// normals (Dupuy and Benyoub 2023) on a Fibonacci lattice, as a table would need four axes.
vec2 integrate_ggx(vec2 alpha, vec3 view) {
  // Two consecutive Fibonacci numbers. A larger pair is more accurate, and slower.
  const int count = 21;
  const float stride = 13.0;
  vec3 stretch = vec3(alpha, 1.0);
  vec3 upright = normalize(view * stretch);
  vec2 sum = vec2(0.0);
  for (int k = 0; k < count; ++k) {
    float root = (float(k) + 0.5) / float(count);
    float angle = 2.0 * pi * fract((float(k) * stride + 0.5) / float(count));
    float z = root * root * (1.0 + upright.z) - upright.z;
    vec3 on_cap = vec3(sqrt(max(1.0 - z * z, 0.0)) * vec2(cos(angle), sin(angle)), z);
    vec3 halfway = normalize((upright + on_cap) * stretch);
    vec3 light = reflect(-view, halfway);
    float grazing = schlick_weight(dot(view, halfway));
    sum += vec2(1.0 - grazing, grazing) * root * max(light.z, 0.0) *
           ggx_visibility(alpha, light, view);
  }
  return sum * (view.z + length(view * stretch)) * (4.0 / float(count));
}

// Pi times D_Charlie (Estevez and Kulla 2017) times V_Neubelt (Neubelt and Pettineo 2013).
float charlie_sheen(float roughness, float cos_half, float cos_light, float cos_view) {
  float width = max(roughness, min_sheen_roughness);
  float power = 0.5 / (width * width);
  float distribution = (1.0 + power) * pow(max(1.0 - cos_half * cos_half, 1e-20), power);
  return distribution * 0.25 / max(cos_light + cos_view - cos_light * cos_view, 1e-6);
}

// Fills in the sheen, and returns the share of light that passes it.
float plain_prepare_sheen(PlainInputs inputs, inout PlainBrdf brdf) {
  brdf.sheen_roughness = clamp(inputs.sheen_roughness, 0.0, 1.0);
  float reflected = plain_albedos(brdf.sheen_roughness, brdf.view.z).z;
  // The lobe alone would reflect more than all light at grazing angles.
  brdf.sheen = clamp(inputs.sheen_color, 0.0, 1.0) / max(reflected, 1.0);
  brdf.broad_albedo = brdf.sheen * reflected;
  return max(1.0 - max_component(brdf.broad_albedo), 0.0);
}

// Fills in the gloss, which gets the share `light`. Returns the share of the diffuse lobe.
float plain_prepare_gloss(PlainInputs inputs, vec3 base, float light, inout PlainBrdf brdf) {
  float roughness = clamp(inputs.roughness, mirror_roughness, 1.0);
  float anisotropy = clamp(inputs.anisotropy, 0.0, 1.0);
  float alpha = roughness * roughness;
  brdf.alpha = vec2(alpha + (1.0 - alpha) * anisotropy * anisotropy, alpha);
  brdf.roughness = sqrt(sqrt(brdf.alpha.x * alpha));
  vec2 parts = plain_albedos(roughness, brdf.view.z).xy;
  if (brdf.alpha.x > alpha) parts = integrate_ggx(brdf.alpha, brdf.view);
  // Energy compensation: light that scatters between microfacets is given back (Turquin 2019).
  float lost = 1.0 / (parts.x + parts.y) - 1.0;

  float metal = clamp(inputs.metalness, 0.0, 1.0);
  float ratio = (inputs.ior - 1.0) / (inputs.ior + 1.0);
  vec3 coat = clamp(inputs.specular_color * (ratio * ratio), 0.0, 1.0);
  vec3 coat_gain = (coat * lost + 1.0) * clamp(inputs.specular, 0.0, 1.0);
  vec3 metal_gain = (base * lost + 1.0) * metal;
  vec3 f0 = (coat * coat_gain * (1.0 - metal) + base * metal_gain) * light;
  vec3 f90 = (coat_gain * (1.0 - metal) + metal_gain) * light;
  vec3 albedo = f0 * parts.x + f90 * parts.y;
  if (roughness <= mirror_roughness && brdf.alpha.x <= alpha) {
    brdf.mirror_albedo = albedo;
  } else {
    brdf.f0 = f0;
    brdf.f90 = f90;
    brdf.gloss_albedo = albedo;
  }
  float coat_albedo = max_component((coat * parts.x + parts.y) * coat_gain);
  return light * (1.0 - metal) * max(1.0 - coat_albedo, 0.0);
}

// `view` is a unit vector with z > 0.
PlainBrdf plain_prepare(PlainInputs inputs, vec3 view) {
  vec3 black = vec3(0.0);
  PlainBrdf brdf = PlainBrdf(view, black, black, black, vec2(1.0), 1.0, black, 1.0, black, black,
                             black);
  vec3 base = clamp(inputs.base_color, 0.0, 1.0);
  float light = 1.0;
  if (max_component(inputs.sheen_color) > 0.0) light = plain_prepare_sheen(inputs, brdf);
  if (inputs.specular > 0.0 || inputs.metalness > 0.0) {
    light = plain_prepare_gloss(inputs, base, light, brdf);
  }
  brdf.diffuse = base * light;
  brdf.broad_albedo += brdf.diffuse;
  return brdf;
}

// Pi times the BRDF times the light's cosine, without the perfect mirror.
vec3 plain_evaluate(PlainBrdf brdf, vec3 light) {
  if (light.z <= 0.0) return vec3(0.0);
  vec3 halfway = normalize(light + brdf.view);
  vec3 gloss = mix(brdf.f0, brdf.f90, schlick_weight(dot(brdf.view, halfway))) *
               ggx_distribution(brdf.alpha, halfway) * ggx_visibility(brdf.alpha, light, brdf.view);
  vec3 sheen = brdf.sheen * charlie_sheen(brdf.sheen_roughness, halfway.z, light.z, brdf.view.z);
  return (brdf.diffuse + gloss + sheen) * light.z;
}

// Where the gloss reads the prefiltered environment: the mirrored view, leaning towards the normal
// as the middle of a rough lobe does (Lagarde and de Rousiers 2014).
vec3 plain_gloss_direction(PlainBrdf brdf) {
  float alpha = brdf.roughness * brdf.roughness;
  float smoothness = max(1.0 - alpha, 0.0);
  float kept = smoothness * (sqrt(smoothness) + alpha);
  return normalize(vec3(-brdf.view.xy * kept, mix(1.0, brdf.view.z, kept)));
}
