#version 460
// Samples one lamp for one path, and traces the shadow ray, as render/cpu/shading/lighting.h does.
// It stores the lamp's direction times its strength, and the share of it that is not occluded.
#ifdef RAY_QUERY
#extension GL_EXT_ray_query : require
#endif
#include "vulkan/path.glsl"
#include "vulkan/ray_cast.glsl"
#include "vulkan/shadow_map.glsl"

// The concentric map from a square to a disc (Shirley and Chiu 1997), as disc_from_square().
vec2 disc_point(uvec2 bits) {
  vec2 p = vec2(to_unit(bits.x), to_unit(bits.y)) * 2 - 1;
  bool is_wide = abs(p.x) > abs(p.y);
  if (!is_wide) p = p.yx;
  float angle = p.y / (p.x + 1e-12) * (pi / 4);
  vec2 point = p.x * vec2(cos(angle), sin(angle));
  return is_wide ? point : point.yx;
}

// The point of a lamp's disc that this pixel's shadow ray goes to. It lies within 2^-shift of the
// disc's width from the point that all pixels share, on a rank-1 lattice over the pixels.
vec2 own_disc_point(uvec4 random, uint shift) {
  const uint first = 0xC13FA9A9U;
  const uint second = 0x91E10DA5U;
  uvec2 offset = pixel.x * uvec2(first, second) + pixel.y * uvec2(second, 0U - first);
  offset += uvec2(random.w, random.w << 16);
  return disc_point(random.xy - (0x80000000U >> shift) + (offset >> shift));
}

struct LampSample {
  vec3 direction;
  float strength;
  // The shadow ray, and its end in its own lengths.
  vec3 ray;
  float far;
};

LampSample sample_near(LampData lamp, Receiver receiver, vec2 own) {
  vec3 to_lamp = lamp.place - receiver.position;
  float per_distance = inversesqrt(max(dot(to_lamp, to_lamp), 1e-12));
  vec3 central = to_lamp * per_distance;
  float spot_falloff = smoothstep(lamp.cos_outer, lamp.cos_inner, dot(central, lamp.normal));
  mat2x3 disc = mat2x3(axes_around(central)) * lamp.radius;
  // The ray ends just short, so that a lamp may sit on a surface.
  return LampSample(unit_vector(to_lamp + disc * lamp.disc),
                    spot_falloff * per_distance * per_distance,
                    lamp.place - receiver.origin + disc * own, 0.9999);
}

LampSample sample_distant(LampData lamp, Receiver receiver, vec2 own) {
  vec3 ray = lamp.normal + mat2x3(lamp.tangent, lamp.bitangent) * own * lamp.radius;
  return LampSample(lamp.place, 1, ray, (receiver.flags & on_floor) != 0 ? endless : lamp.reach);
}

// A point of the disc, raised onto the hemisphere, is a cosine-weighted direction.
vec3 raised(vec2 disc) { return vec3(disc, sqrt(max(1 - dot(disc, disc), 1e-4))); }

LampSample sample_sky(LampData lamp, Receiver receiver, vec2 own) {
  mat3 axes = axes_around(receiver.normal);
  return LampSample(axes * raised(lamp.disc), 1 / raised(lamp.disc).z,
                    axes * raised(own), lamp.reach);
}

void main() {
  if (!begin_path()) return;
  Receiver receiver = load_receiver();
  if ((receiver.flags & (frame.light_samples != 0 ? on_ground : ~0U)) == 0) return;
  LampData lamp = lamps[gl_WorkGroupID.y];
  vec2 own = own_disc_point(lamp.random, lamp.kind == sky_lamp ? 0 : 2);
  LampSample drawn = lamp.kind == near_lamp      ? sample_near(lamp, receiver, own)
                     : lamp.kind == distant_lamp ? sample_distant(lamp, receiver, own)
                                                 : sample_sky(lamp, receiver, own);
  if (dot(drawn.direction, receiver.normal) <= 0) drawn.strength = 0;
  // A ray that strays below the horizon would darken what the cosine has darkened already.
  if (lamp.radius > 0 && dot(drawn.ray, receiver.normal) <= 0) {
    drawn.ray = drawn.direction * (lamp.kind == near_lamp ? length(drawn.ray) : 1);
  }

  float share = 1;
  if (drawn.strength > 0 && lamp.reach > 0) {
    if (lamp.shadow_view_count > 0) {
      share = look_up_shadow(lamp, receiver, drawn.direction);
    } else {
      Ray ray = Ray(receiver.origin, drawn.ray, mat2x3(0), mat2x3(0));
      if (is_occluded(ray, drawn.far, lamp.random)) share = 0;
    }
  }
  store(slot_lamps + gl_WorkGroupID.y, vec4(drawn.direction * drawn.strength, share));
}
