#version 460
// Ends a bounce: each path goes on along a mirror ray, or is added to the film.
#include "vulkan/path.glsl"
#include "vulkan/point.glsl"
#include "vulkan/environment.glsl"
#include "vulkan/lamps.glsl"

// Mirror rays with less throughput than this are not traced. A lower limit traces more rays, and
// keeps fainter reflections of bright lights.
const float min_throughput = 1e-3;

// What a ray that meets nothing sees, with the shadows that the ground catches.
vec4 backdrop(Receiver receiver) {
  bool is_first = pass.bounce == 0;
  vec3 share = receiver.flags != 0 ? unshadowed_share(0, receiver.normal) : vec3(1);
  if (is_first && is_set(is_transparent)) return vec4(vec3(0), luminance(1 - share));
  bool shows_map = frame.environment != 0 && (is_set(shows_environment) || !is_first);
  vec3 color = shows_map ? look_up_map(sharp_map, load_ray_direction()) : frame.background;
  return vec4(color * share, 1);
}

vec3 no_longer_than(vec3 a, float max_length) { return a / max(1, length(a) / max_length); }

// Reflects a ray and its differentials (Igehy 1999): a curved mirror spreads rays by the change of
// its normal. Their lengths are bounded, so that a long chain of grazing reflections stays finite.
Ray mirror_ray(Ray ray, vec3 direction) {
  Point point = describe_hit(ray, load_hit());
  vec3 normal = point.normal;
  for (int axis = 0; axis < 2; ++axis) {
    vec3 turn = point.normal_steps * (point.steps[axis] * point.weight_gradients) * point.side;
    vec3 before = ray.direction_steps[axis];
    vec3 after = before - 2 * (turn * dot(ray.direction, normal) +
                               normal * (dot(before, normal) + dot(ray.direction, turn)));
    ray.origin_steps[axis] = no_longer_than(point.steps[axis], frame.subject_radius);
    ray.direction_steps[axis] = no_longer_than(after, 1);
  }
  ray.origin = point.origin;
  // A shading normal can send a ray into its own triangle, so it is lifted just above that.
  ray.direction = bend_towards(direction, point.face_normal, 1e-3);
  return ray;
}

void add_to_film(vec4 light) {
  // A NaN counts as 0, so that it cannot spoil the pixel for good.
  light = mix(clamp(light, 0, 1e20), vec4(0), isnan(light));
  uint address = frame.film + pixel_index();
  if (frame.sample_index > 0) {
    vec4 mean = fetch_floats(address);
    light = mean + (light - mean) / (frame.sample_index + 1);
  }
  write_row(address, light);
}

void main() {
  if (!begin_path()) return;
  Receiver receiver = load_receiver();
  bool is_hit = (receiver.flags & on_surface) != 0;
  vec4 sum = is_hit ? vec4(load(slot_radiance).rgb, 1) : backdrop(receiver);
  vec3 throughput = load(slot_mirror).rgb;
  bool goes_on = max_component(throughput) >= min_throughput;
  if (pass.bounce > 0) {
    vec3 before = load(slot_throughput).rgb;
    sum = load(slot_sum) + vec4(before * sum.rgb, 0);
    throughput *= before;
    if (max_component(throughput) < min_throughput || pass.bounce >= frame.last_bounce) {
      goes_on = false;
    }
  }
  if (!goes_on) {
    add_to_film(sum);
    return;
  }
  store(slot_sum, sum);
  store(slot_throughput, throughput, 0);
  store_ray(mirror_ray(load_ray(), load(slot_mirror + 1).xyz));
  queue_for_next_bounce();
}
