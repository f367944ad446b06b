// Places the objects, surveys them for what the camera and the lights need to know, and adds the
// floor.
#include "trama/scene/assembly/arranging.h"

#include <set>

#include "trama/core/error.h"
#include "trama/scene/mesh/grid.h"
#include "trama/scene/suggestion.h"

namespace trama {
namespace {

/// The gap under the subject, in its radii: enough to keep a flat underside off the floor.
constexpr float floor_gap = 2e-4F;
/// A subject that is lower than this, in its radii, is a sheet and gets no automatic floor.
constexpr float max_flat_height = 0.01F;
/// A room is at least this many of its radii long on every axis, and encloses at least this share
/// of its bounding box. Lower values would take open sheets and shallow bowls for rooms.
constexpr float min_room_side = 0.3F;
constexpr double min_room_volume = 0.3;
/// A part is curved if two normals of a triangle differ by more than 0.8 degrees.
constexpr float min_straight_cosine = 0.9999F;

std::span<const Triangle> object_triangles(const Geometry& geometry, std::size_t part_count) {
  const Part& last = geometry.parts[part_count - 1];
  return std::span(geometry.triangles).first(last.first_triangle + last.triangle_count);
}

/// Approximates the convex hull by the six vertices on the bounding box, and by the farthest of an
/// even sample of vertices in each of 112 directions.
std::vector<Vec3> find_outline(const Geometry& geometry, std::span<const Triangle> triangles,
                               const Bounds& bounds) {
  // A larger sample frames a dense mesh more exactly, and takes longer for every direction.
  constexpr std::size_t sample_size = 6000;
  const std::size_t step = triangles.size() / sample_size + 1;
  std::vector<Vec3> points;
  std::array<Vec3, 6> extremes;
  for (std::size_t t = 0; t < triangles.size(); ++t) {
    for (int c = 0; c < 3; ++c) {
      const Vec3 point = geometry.vertices[triangles[t].corners[c]].position;
      if (t % step == 0 && (c == 0 || step == 1)) points.push_back(point);
      for (int axis = 0; axis < 3; ++axis) {
        if (point[axis] == bounds.low[axis]) extremes[axis] = point;
        if (point[axis] == bounds.high[axis]) extremes[3 + axis] = point;
      }
    }
  }
  std::vector<Vec3> outline(extremes.begin(), extremes.end());
  for (const float height : {-2.0F, -1.0F, -0.4F, 0.0F, 0.4F, 1.0F, 2.0F}) {
    for (int turn = 0; turn < 16; ++turn) {
      const Vec3 way = around_y(turn / 16.0F) + Vec3{0, height, 0};
      outline.push_back(
          std::ranges::max(points, {}, [way](Vec3 point) { return dot(point, way); }));
    }
  }
  return outline;
}

/// By the divergence theorem, the sum is six times the volume that the surfaces enclose, and it is
/// negative if they face inwards.
bool faces_inwards(const Geometry& geometry, std::span<const Triangle> triangles,
                   const Bounds& bounds) {
  double sum = 0;
  for (const Triangle& triangle : triangles) {
    const auto at = [&](int c) {
      return (geometry.vertices[triangle.corners[c]].position - bounds.center()) / bounds.radius();
    };
    sum += dot(at(0), cross(at(1), at(2)));
  }
  const Vec3 size = bounds.size() / bounds.radius();
  return min_component(size) > min_room_side &&
         sum / 6 < -min_room_volume * size.x * size.y * size.z;
}

void survey(Geometry& geometry) {
  const std::size_t count = geometry.object_part_count();
  const std::span<const Triangle> triangles = object_triangles(geometry, count);
  geometry.subject = {};
  for (std::size_t i = 0; i < count; ++i) geometry.subject.add(geometry.parts[i].bounds);
  geometry.outline = find_outline(geometry, triangles, geometry.subject);
  geometry.is_room = faces_inwards(geometry, triangles, geometry.subject);
  for (Part& part : geometry.parts) part.is_curved = false;
  for (const Triangle& triangle : triangles) {
    const auto normal = [&](int c) { return geometry.vertices[triangle.corners[c]].normal; };
    if (dot(normal(0), normal(1)) < min_straight_cosine)
      geometry.parts[triangle.part].is_curved = true;
  }
}

/// A square whose cells are small under the subject and double outwards, so that light can be
/// baked on it, and so that no triangle is both near and huge.
Mesh make_floor(const Bounds& subject, float height) {
  // The number of cells from the middle to the edge, which lies 256 radii of the subject away.
  constexpr int half = 9;
  const Vec3 center = subject.center();
  const auto graded = [&](float share) {
    const float cell = (2 * share - 1) * half;
    const float reach = std::abs(cell) <= 2 ? std::abs(cell) : std::exp2(std::abs(cell) - 1);
    return std::copysign(reach, cell) * subject.radius();
  };
  return make_grid("floor", 2 * half, 2 * half, [&](float s, float t) {
    return GridPoint{{center.x + graded(s), height, center.z + graded(t)}, {graded(s), graded(t)}};
  });
}

float height_under(const Bounds& subject) { return subject.low.y - floor_gap * subject.radius(); }

}  // namespace

GeometryPtr arrange_objects(std::span<const ObjectDescription> objects,
                            std::span<const ModelPtr> models, FloorDescription::Kind floor,
                            std::optional<float> floor_height, const Progress& progress) {
  std::uint64_t triangles = 0;
  for (const ModelPtr& model : models) {
    for (const Mesh& mesh : model->meshes) triangles += mesh.triangles.size();
  }
  require_triangle_count("the scene", triangles);
  Geometry geometry;
  std::set<std::string> names;
  for (std::size_t i = 0; i < objects.size(); ++i) {
    progress.report(static_cast<double>(i) / objects.size());
    const ObjectDescription& object = objects[i];
    const std::string name = numbered_name(
        object_name(object), [&](const std::string& it) { return names.insert(it).second; });
    const std::size_t parts_before = geometry.parts.size();
    append_object(geometry, place_model(*models[i], name,
                                        Transform::placed(object.position, object.rotation_deg,
                                                          object.scale)));
    if (geometry.parts.size() == parts_before) {
      throw RequestError(name, "at this scale and position the object has no area",
                         "Give it a scale other than 0, and bring it nearer to the origin");
    }
  }
  survey(geometry);
  geometry.object_bounds.resize(objects.size());
  for (const Part& part : geometry.parts) geometry.object_bounds[part.object].add(part.bounds);
  geometry.object_bounds.push_back(geometry.subject);
  // No product is this many metres across, and OBJ, PLY and STL do not say what their unit is.
  constexpr float largest_product_m = 30;
  if (max_component(geometry.subject.size()) > largest_product_m &&
      std::ranges::none_of(models, &Model::has_units)) {
    geometry.units_per_metre = 1000;
  }

  const bool is_flat = geometry.subject.size().y < max_flat_height * geometry.subject.radius();
  const bool is_needless =
      floor == FloorDescription::Kind::automatic && (is_flat || geometry.is_room);
  if (floor != FloorDescription::Kind::none && !is_needless) {
    const Mesh mesh =
        make_floor(geometry.subject, floor_height.value_or(height_under(geometry.subject)));
    const std::size_t part = geometry.parts.size();
    append_object(geometry, {"floor", {&mesh, 1}, {"floor"}});
    if (geometry.parts.size() > part) geometry.floor = part;
  }
  return std::make_shared<const Geometry>(std::move(geometry));
}

GeometryPtr rearrange(Geometry geometry, bool floor_follows) {
  survey(geometry);
  if (geometry.floor && floor_follows) {
    Part& floor = geometry.parts[*geometry.floor];
    const float height = std::min(floor.bounds.low.y, height_under(geometry.subject));
    floor.bounds.low.y = floor.bounds.high.y = height;
    geometry.bounds.add(floor.bounds);
    for (const Triangle& triangle : std::span(geometry.triangles).subspan(floor.first_triangle)) {
      for (const std::uint32_t corner : triangle.corners)
        geometry.vertices[corner].position.y = height;
    }
  }
  return std::make_shared<const Geometry>(std::move(geometry));
}

}  // namespace trama
