#version 460
// Finds what one lamp brings to one path's site, as render/cpu/shading/lighting.h does: its direction times
// its strength, and the share that shadows leave.
#ifdef RAY_QUERY
#extension GL_EXT_ray_query : require
#endif
#include "vulkan/path.glsl"
#include "vulkan/ray_cast.glsl"
#include "vulkan/shadow_map.glsl"

// As disc_from_square().
vec2 disc_point(uvec2 bits) {
  vec2 p = vec2(to_unit(bits.x), to_unit(bits.y)) * 2 - 1;
  bool is_wide = abs(p.x) > abs(p.y);
  if (!is_wide) p = p.yx;
  float angle = p.y / (p.x + 1e-12) * (pi / 4);
  vec2 point = p.x * vec2(cos(angle), sin(angle));
  return is_wide ? point : point.yx;
}

// This pixel's point of a lamp's disc, on a lattice around the one that all pixels share, within a
// window of 2^-shift of the disc's width.
vec2 own_disc_point(uvec4 random, uint shift) {
  const uint first = 0xC13FA9A9U;
  const uint second = 0x91E10DA5U;
  uvec2 offset = pixel.x * uvec2(first, second) + pixel.y * uvec2(second, 0U - first);
  offset += uvec2(random.w, random.w << 16);
  return disc_point(random.xy - (0x80000000U >> shift) + (offset >> shift));
}

struct Aim {
  vec3 direction;
  float strength;
  // The shadow ray, and its end in its own lengths.
  vec3 ray;
  float far;
};

Aim aim_near(LampData lamp, Site site, vec2 own) {
  vec3 to_lamp = lamp.place - site.position;
  float per_distance = inversesqrt(max(dot(to_lamp, to_lamp), 1e-12));
  vec3 central = to_lamp * per_distance;
  float spot_falloff = smoothstep(lamp.cos_outer, lamp.cos_inner, dot(central, lamp.normal));
  mat2x3 disc = mat2x3(axes_around(central)) * lamp.radius;
  // The ray ends just short, so that a lamp may sit on a surface.
  return Aim(unit_vector(to_lamp + disc * lamp.disc), spot_falloff * per_distance * per_distance,
             lamp.place - site.origin + disc * own, 0.9999);
}

Aim aim_distant(LampData lamp, Site site, vec2 own) {
  return Aim(lamp.place, 1, lamp.normal + mat2x3(lamp.tangent, lamp.bitangent) * own * lamp.radius,
             (site.flags & site_is_floor) != 0 ? endless : lamp.reach);
}

// A point of the disc, raised onto the hemisphere, is a direction that follows the cosine.
vec3 raised(vec2 disc) { return vec3(disc, sqrt(max(1 - dot(disc, disc), 1e-4))); }

Aim aim_sky(LampData lamp, Site site, vec2 own) {
  mat3 axes = axes_around(site.normal);
  return Aim(axes * raised(lamp.disc), 1 / raised(lamp.disc).z, axes * raised(own), lamp.reach);
}

void main() {
  if (!begin_path()) return;
  Site site = load_site();
  if ((site.flags & (frame.light_samples != 0 ? site_is_ground : ~0U)) == 0) return;
  LampData lamp = lamps[gl_WorkGroupID.y];
  vec2 own = own_disc_point(lamp.random, lamp.kind == sky_lamp ? 0 : 2);
  Aim aim = lamp.kind == near_lamp      ? aim_near(lamp, site, own)
            : lamp.kind == distant_lamp ? aim_distant(lamp, site, own)
                                        : aim_sky(lamp, site, own);
  if (dot(aim.direction, site.normal) <= 0) aim.strength = 0;
  // A ray that strays below the horizon would darken what the cosine has darkened already.
  if (lamp.radius > 0 && dot(aim.ray, site.normal) <= 0) {
    aim.ray = aim.direction * (lamp.kind == near_lamp ? length(aim.ray) : 1);
  }

  float share = 1;
  if (aim.strength > 0 && lamp.reach > 0) {
    if (lamp.shadow_view_count > 0) {
      share = look_up_shadow(lamp, site, aim.direction);
    } else {
      Ray ray = Ray(site.origin, aim.ray, mat2x3(0), mat2x3(0));
      if (cast_ray(ray, aim.far, lamp.random, shadow_ray_type).triangle != no_triangle) share = 0;
    }
  }
  store(slot_lamps + gl_WorkGroupID.y, vec4(aim.direction * aim.strength, share));
}
