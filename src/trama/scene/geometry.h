#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "trama/core/color.h"

namespace trama {

/// An axis-aligned box. The default one is empty.
struct Bounds {
  Vec3 low = grey(std::numeric_limits<float>::max());
  Vec3 high = grey(-std::numeric_limits<float>::max());

  bool empty() const { return low.x > high.x; }
  Vec3 center() const { return (low + high) / 2; }
  Vec3 size() const { return high - low; }
  /// The radius of the sphere through the corners.
  float radius() const { return length(size()) / 2; }
  void add(Vec3 point) {
    low = min(low, point);
    high = max(high, point);
  }
  void add(const Bounds& other) {
    low = min(low, other.low);
    high = max(high, other.high);
  }
};

/// Three rows of four floats, so that a hit loads and blends each row at once.
struct alignas(16) Vertex {
  Vec3 position;
  /// (0, 0) is an image's top left corner, as in glTF.
  float u = 0;
  /// Of unit length, on the side from which the triangle's corners run anticlockwise.
  Vec3 normal;
  float v = 0;
  /// Of unit length, at a right angle to the normal, towards +u.
  Vec3 tangent;
  /// `handedness * cross(normal, tangent)` points to the image's top (-v). It is -1 where the UVs
  /// are mirrored and +1 elsewhere, and the corners of a triangle agree on it.
  float handedness = 1;

  Vec2 uv() const { return {u, v}; }
};

/// Makes `direction` a unit vector at a right angle to `normal` (Gram-Schmidt). If the two are
/// parallel, any tangent is returned.
inline Vec3 tangent_near(Vec3 direction, Vec3 normal) {
  // What is left of a nearly parallel direction is mostly rounding error.
  constexpr float min_length = 1e-3F;
  direction = normalize(direction);
  const Vec3 flat = direction - normal * dot(direction, normal);
  return length(flat) > min_length ? normalize(flat) : Frame::around(normal).tangent;
}

struct alignas(16) Triangle {
  std::array<std::uint32_t, 3> corners{};
  /// An index into Geometry::parts and Scene::surfaces.
  std::uint32_t part = 0;
};

/// The finest piece that can have a material of its own: one UV island of one mesh and slot.
struct Part {
  /// Indices into Geometry's lists of names.
  std::uint32_t object = 0;
  std::uint32_t mesh = 0;
  std::uint32_t slot = 0;
  /// The number by which users name it: from 0 in each object, by falling triangle count.
  std::uint32_t island = 0;
  /// A part's triangles are consecutive.
  std::uint32_t first_triangle = 0;
  std::uint32_t triangle_count = 0;
  float area = 0;
  /// The mean length on the surface of one unit of u, and of v. Always positive.
  Vec2 metres_per_uv{1, 1};
  /// False where the model had no usable UVs, and the vertices hold a box projection instead.
  bool has_own_uvs = true;
  /// Whether its normals vary across any triangle.
  bool is_curved = false;
  Bounds bounds;
};

/// All the triangles of a scene, in world space. Every number is finite and every index valid.
struct Geometry {
  std::vector<Vertex> vertices;
  std::vector<Triangle> triangles;
  /// One for each vertex, or none. They multiply the colour of a model's own materials.
  std::vector<Rgb> colors;
  /// One for each vertex, or none: the UVs that some of a model's own textures ask for.
  std::vector<Vec2> second_uvs;
  std::vector<Part> parts;
  std::vector<std::string> object_names;
  std::vector<std::string> mesh_names;
  std::vector<std::string> slot_names;
  Bounds bounds;

  // What arrange_objects() finds once all objects are in place.

  /// The floor's part, which is the last. It is level, and reaches far beyond the subject.
  std::optional<std::uint32_t> floor;
  /// The bounds of all objects, without the floor.
  Bounds subject;
  /// The bounds of each object before displacement. The floor's entry is the subject's.
  std::vector<Bounds> object_bounds;
  /// Some of the objects' outermost vertices, which the camera must take in.
  std::vector<Vec3> outline;
  /// Whether the surfaces mostly face inwards.
  bool is_room = false;
  /// How many of the scene's units a metre of material covers. It is 1 unless the models are
  /// plainly in millimetres.
  float units_per_metre = 1;

  std::size_t object_part_count() const { return floor.value_or(parts.size()); }
};

using GeometryPtr = std::shared_ptr<const Geometry>;

}  // namespace trama
