// Follows a ray through cut-outs to the surface that stops it, by stochastic transparency, as
// render/cpu/visibility/ray_caster.h does.
#include "vulkan/point.glsl"
#include "vulkan/program.glsl"
#include "vulkan/traverse.glsl"

// A ray stops after this many cut-outs, which bounds the time that it can take.
const int max_cutouts = 256;

// The camera also looks through the backs of one-sided surfaces. For a shadow, any hit will do.
const uint camera_ray_type = 0;
const uint shadow_ray_type = 1;
const uint scattered_ray_type = 2;

// `random` is a SequencePoint.
Hit cast_ray(Ray ray, float far, uvec4 random, uint ray_type) {
  float drawn = frame.sample_index == 0 ? 0.5 : to_unit(hash_pixel(random.w * 5) ^ random.z);
  float threshold = drawn;
  float near = 0;
  for (int depth = 0;; ++depth) {
    bool takes_any = ray_type == shadow_ray_type && !has_cutouts;
    Hit hit = intersect(ray.origin, ray.direction, near, far, takes_any);
    if (takes_any || hit.triangle == no_triangle || depth == max_cutouts) return hit;
    Point point = describe_hit(ray, hit);
    float clear = 0;
    if (has_cutouts && point.part.z != 0) {
      Layer layer = bare_layer(point);
      clear = 1 - run_program(point.part.z, point, layer).x;
    }
    bool is_culled =
        ray_type == camera_ray_type && point.side < 0 && (point.part.w & part_is_one_sided) != 0;
    if (clear <= threshold && !is_culled) return hit;
    threshold = clear > threshold ? threshold / clear : drawn;
    near = hit.distance * 1.00001 + 1e-9;
  }
}

bool is_occluded(Ray ray, float far, uvec4 random) {
  return cast_ray(ray, far, random, shadow_ray_type).triangle != no_triangle;
}
