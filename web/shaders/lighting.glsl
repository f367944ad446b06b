// Lamps, their shadows, and the prefiltered environment.

uniform highp sampler2DArrayShadow shadow_maps;
uniform highp sampler2DArray ground_map;
uniform highp sampler2D environment;

vec3 environment_map(int index, vec3 direction) {
  vec3 d = to_environment * direction;
  vec2 uv = vec2(fract(0.5 - turns_of(d.x, d.z)), 2.0 * turns_of(length(d.xz), d.y));
  vec4 map = environment_maps[index];
  vec2 place = (uv * map.xy + vec2(1.0, map.z)) / vec2(textureSize(environment, 0));
  return textureLod(environment, place, 0.0).rgb * environment_intensity;
}

vec3 diffuse_light(vec3 normal) { return environment_map(int(environment_map_count) - 1, normal); }

vec3 specular_light(vec3 mirrored, float roughness) {
  float level = saturate(roughness) * (environment_map_count - 2.0);
  return mix(environment_map(int(level), mirrored), environment_map(int(level) + 1, mirrored),
             fract(level));
}

// Baked occlusion is a linear function: w + dot(xyz, direction) of the light from a direction
// arrives. The ground's map is warped, so that it reaches the horizon and is finest in the middle.
vec4 ground_openness(vec3 position) {
  vec2 place = 0.5 + 0.5 * position.xz / (subject_radius + abs(position.xz));
  float hidden = 0.0;
  for (int layer = 0; layer < ground_layers; ++layer) {
    hidden += dot(textureLod(ground_map, vec3(place, layer), 0.0), ground_weights[layer]);
  }
  return vec4(0.0, 0.0, 0.0, 1.0 - hidden);
}

// The lit share of a point, from a shadow map with 3 x 3 taps of percentage-closer filtering.
float mapped_shadow(int i, vec3 position, vec3 normal, float cosine) {
  bool is_near = int(lamps[i].kind) == near_lamp;
  float texel = lamps[i].texel_size * (is_near ? distance(lamps[i].source, position) : 1.0);
  // Leaving along the normal keeps the filter's taps off the surface itself, at any slope.
  position += normal * (texel * (shadow_tolerance + shadow_filter) * (1.25 - square(cosine)));
  float layer = lamps[i].first_map;
  if (lamps[i].has_cube != 0.0) {
    // The faces look along +x, -x, +y, -y, +z and -z.
    vec3 away = position - lamps[i].source;
    int axis = nearest_axis(unit_vector(away));
    vec3 turned = axis == 0 ? away.yzx : axis == 1 ? away.zxy : away;
    layer += float(2 * axis) + (turned.z < 0.0 ? 1.0 : 0.0);
    position = vec3(turned.xy, -abs(turned.z));
  }
  vec4 clip = lamps[i].to_map * vec4(position, 1.0);
  vec3 place = clip.xyz / clip.w * 0.5 + 0.5;
  if (clip.w <= 0.0 || any(greaterThan(abs(place.xy - 0.5), vec2(0.501)))) return 1.0;
  float spacing = shadow_filter / float(textureSize(shadow_maps, 0).x);
  float lit = 0.0;
  for (int tap = 0; tap < 9; ++tap) {
    vec2 at = place.xy + vec2(tap % 3 - 1, tap / 3 - 1) * spacing;
    lit += textureGrad(shadow_maps, vec4(at, layer, min(place.z, 0.99999)), vec2(0.0), vec2(0.0));
  }
  return lit / 9.0;
}

struct LampLight {
  vec3 direction;
  // The light without shadows, and the share of it that is not occluded.
  vec3 color;
  float share;
};

LampLight lamp_light(int i, vec3 position, vec3 normal, vec4 openness) {
  LampLight light = LampLight(lamps[i].source, lamps[i].color, 1.0);
  int kind = int(lamps[i].kind);
  if (kind == near_lamp) {
    vec3 to_lamp = lamps[i].position - position;
    float cos_axis = dot(unit_vector(to_lamp), lamps[i].axis);
    light.color *= smoothstep(lamps[i].cos_outer, lamps[i].cos_inner, cos_axis) /
                   max(dot(to_lamp, to_lamp), 1e-12);
    light.direction = unit_vector(lamps[i].source - position);
  } else if (kind == sky_lamp) {
    light.color /= lamps[i].source.z;
    light.direction = axes_around(normal) * lamps[i].source;
  }
  float cosine = dot(light.direction, normal);
  if (cosine <= 0.0) return LampLight(light.direction, vec3(0.0), 0.0);
  if (lamps[i].first_map >= 0.0) {
    light.share = mapped_shadow(i, position, normal, cosine);
  } else if (int(lamps[i].first_map) == baked_shadows) {
    float lean = kind == sky_lamp ? 0.0 : dot(openness.xyz, light.direction);
    light.share = saturate(openness.w + lean);
  }
  if (occlusion_dims_lights != 0.0) light.share *= openness.w;
  return light;
}

// What a matte surface gets from some lamps: without shadows, and with them.
struct Irradiance {
  vec3 open;
  vec3 arriving;
};

void add_light(inout Irradiance sum, LampLight light, vec3 normal) {
  vec3 open = light.color * dot(light.direction, normal);
  sum = Irradiance(sum.open + open, sum.arriving + open * light.share);
}

vec3 arriving_share(Irradiance sum) { return (sum.arriving + 1e-12) / (sum.open + 1e-12); }
