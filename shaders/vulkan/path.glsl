// One pixel's path, whose state lies in the work buffer between kernels.
#include "vulkan/bindings.glsl"

uint path;
uvec2 pixel;

uint work_index(uint slot) { return slot * pass.capacity + path; }
uvec4 load_bits(uint slot) { return work[work_index(slot)]; }
vec4 load(uint slot) { return uintBitsToFloat(load_bits(slot)); }
void store(uint slot, vec4 value) { work[work_index(slot)] = floatBitsToUint(value); }
void store(uint slot, vec3 value, uint bits) {
  work[work_index(slot)] = uvec4(floatBitsToUint(value), bits);
}

// Finds this invocation's path and pixel. After the first bounce, only the queue's paths go on.
bool begin_path() {
  path = gl_GlobalInvocationID.x;
  if (path >= pass.count) return false;
  if (pass.bounce > 0) path = load_bits(slot_queues)[pass.bounce % 2];
  uint block = pass.first + path / group_size;
  uint across = (frame.width + group_side - 1) / group_side;
  pixel = uvec2(block % across, block / across) * group_side +
          uvec2(path, path / group_side) % group_side;
  return pixel.x < frame.width && pixel.y < frame.height;
}

void queue_for_next_bounce() {
  work[slot_queues * pass.capacity + atomicAdd(mirror_ray_count, 1)][(pass.bounce + 1) % 2] = path;
}

uint pixel_index() { return pixel.y * frame.width + pixel.x; }

// A ray with its differentials (Igehy 1999): how its origin and direction change over its
// footprint, across and down the picture.
struct Ray {
  vec3 origin;
  vec3 direction;
  mat2x3 origin_steps;
  mat2x3 direction_steps;
};

Ray load_ray() {
  return Ray(load(slot_ray).xyz, load(slot_ray + 1).xyz,
             mat2x3(load(slot_ray + 2).xyz, load(slot_ray + 3).xyz),
             mat2x3(load(slot_ray + 4).xyz, load(slot_ray + 5).xyz));
}
vec3 load_ray_direction() { return load(slot_ray + 1).xyz; }

void store_ray(Ray ray) {
  store(slot_ray, ray.origin, 0);
  store(slot_ray + 1, ray.direction, 0);
  store(slot_ray + 2, ray.origin_steps[0], 0);
  store(slot_ray + 3, ray.origin_steps[1], 0);
  store(slot_ray + 4, ray.direction_steps[0], 0);
  store(slot_ray + 5, ray.direction_steps[1], 0);
}

struct Hit {
  // Of the triangle's second and third corners.
  vec2 weights;
  // In lengths of the ray's direction.
  float distance;
  uint triangle;
};

const Hit no_hit = Hit(vec2(0), 0, no_triangle);

Hit load_hit() {
  uvec4 row = load_bits(slot_hit);
  return Hit(uintBitsToFloat(row.xy), uintBitsToFloat(row.z), row.w);
}

const uint on_surface = 1;
const uint on_ground = 2;
const uint on_floor = 4;
const uint on_backside = 8;

// The point where a ray ended, as a receiver of light and shadows. Its flags are 0 for a miss.
struct Receiver {
  vec3 position;
  vec3 normal;
  // Where shadow rays start, just clear of the surface.
  vec3 origin;
  uint flags;
};

Receiver load_receiver() {
  uvec4 first = load_bits(slot_receiver);
  return Receiver(uintBitsToFloat(first.xyz), load(slot_receiver + 1).xyz,
                  load(slot_receiver + 2).xyz, first.w);
}

void store_receiver(Receiver receiver) {
  store(slot_receiver, receiver.position, receiver.flags);
  store(slot_receiver + 1, receiver.normal, 0);
  store(slot_receiver + 2, receiver.origin, 0);
}

uint hash_pixel(uint salt) { return mix_bits((pixel.y << 16 | pixel.x) ^ salt); }
float to_unit(uint bits) { return float(bits >> 8) / 16777216.0; }
