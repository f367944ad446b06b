#version 460
// Finds where each path's ray ends. The first ray comes from the camera.
#ifdef RAY_QUERY
#extension GL_EXT_ray_query : require
#endif
#include "vulkan/path.glsl"
#include "vulkan/ray_cast.glsl"

Ray camera_ray() {
  vec2 at = vec2(pixel) + frame.jitter;
  mat2x3 origin_steps = mat2x3(frame.origin_dx, frame.origin_dy);
  mat2x3 direction_steps = mat2x3(frame.direction_dx, frame.direction_dy);
  vec3 towards = frame.direction + direction_steps * at;
  float scale = inversesqrt(dot(towards, towards));
  return Ray(frame.origin + origin_steps * at, towards * scale, origin_steps * frame.footprint,
             direction_steps * (scale * frame.footprint));
}

// Intersects the endless plane that catches shadows.
Receiver intersect_ground(Ray ray) {
  float reach = 1e4 * frame.subject_radius;
  float height = frame.ground_height;
  float distance = (ray.origin.y - height) / max(-ray.direction.y, 1e-9);
  bool meets = is_set(has_ground) && distance > 0 && distance < reach;
  vec3 at = ray.origin + ray.direction * (meets ? distance : 0);
  // Rays leave from just below, so that what lies flat on the ground shades it.
  return Receiver(vec3(at.x, height, at.z), vec3(0, 1, 0),
                  vec3(at.x, height - (abs(height) * 1e-6 + reach * 1e-9), at.z),
                  meets ? on_ground | on_floor : 0);
}

void main() {
  if (!begin_path()) return;
  Ray ray;
  if (pass.bounce == 0) {
    ray = camera_ray();
    store_ray(ray);
  } else {
    ray = load_ray();
  }
  // Without mirror rays, a mirror still shows the backdrop.
  Hit hit = no_hit;
  bool is_seen = pass.bounce == 0 && !is_set(is_light_view);
  if (pass.bounce == 0 || is_set(traces_mirrors)) {
    uint ray_type = is_seen ? camera_ray_type : scattered_ray_type;
    hit = cast_ray(ray, endless, pass.opacity_random, ray_type);
  }
  store(slot_hit, vec3(hit.weights, hit.distance), hit.triangle);

  Receiver receiver = intersect_ground(ray);
  if (hit.triangle != no_triangle) {
    Point point = describe_hit(ray, hit);
    receiver = Receiver(point.position, point.normal, point.origin,
                        on_surface | ((point.part.w & part_is_floor) != 0 ? on_floor : 0) |
                            (point.side < 0 ? on_backside : 0));
  }
  store_receiver(receiver);
  store(slot_radiance, vec4(0));
  store(slot_mirror, vec4(0));
}
