// Turns mappings into texture coordinates at the vertices, which are all that glTF has. Mappings
// that differ only by a scale and an offset share a set, through KHR_texture_transform.
#include "trama/export/gltf/coordinates.h"

#include <optional>

#include "trama/core/exhaustive.h"

namespace trama::gltf_export {
namespace {

using Shape = Mapping::Shape;

/// A scale or an offset below this is a rounding error, and becomes 0.
constexpr double min_magnitude = 1e-4;
/// How far a set that is used again may stray from the wanted coordinates, relative to their size.
/// It allows for the five digits of rounded().
constexpr float reuse_tolerance = 2e-4F;

/// The ways in which the shapes of mappings get their coordinates.
enum class Projection { mesh_uvs, plane, round, box };

Projection projection_of(Shape shape) {
  switch (shape) {
    case Shape::uv:
    case Shape::second_uv:
      return Projection::mesh_uvs;
    case Shape::plane:
      return Projection::plane;
    case Shape::cylinder:
    case Shape::sphere:
      return Projection::round;
    case Shape::box:
    case Shape::triplanar:
      return Projection::box;
  }
  unreachable();
}

/// Rounds to five digits, so that parts which differ by rounding errors get equal materials.
float rounded(double value) {
  if (std::abs(value) < min_magnitude) return 0;
  const double unit = std::pow(10, std::floor(std::log10(std::abs(value))) - 4);
  return std::round(value / unit) * unit;
}

/// The positive scale and the offset that take one axis of `from` to `to`, if there are any.
std::optional<Vec2> line_between(const std::vector<Vec2>& from, const std::vector<Vec2>& to,
                                 float Vec2::* axis) {
  const auto [low, high] = std::ranges::minmax_element(from, {}, axis);
  const double start = to[low - from.begin()].*axis;
  const double rise = to[high - from.begin()].*axis - start;
  const double scale = rise / ((*high).*axis - (*low).*axis);
  const Vec2 line{rounded(scale), rounded(start - scale * (*low).*axis)};
  if (!(line.x > 0) || !std::isfinite(line.y)) return std::nullopt;
  for (std::size_t i = 0; i < from.size(); ++i) {
    const float wanted = to[i].*axis;
    if (std::abs(from[i].*axis * line.x + line.y - wanted) >
        reuse_tolerance * (1 + std::abs(wanted)))
      return std::nullopt;
  }
  return line;
}

}  // namespace

Vec3 face_normal(const Geometry& geometry, const Triangle& triangle) {
  const auto at = [&](int corner) { return geometry.vertices[triangle.corners[corner]].position; };
  return cross(at(1) - at(0), at(2) - at(0));
}

std::vector<Vec2> PartCoordinates::map_corners(const Mapping& mapping) const {
  const auto triangles = triangles_of(geometry_, part_);
  const bool is_box = projection_of(mapping.shape) == Projection::box;
  const Mapping shape{is_box ? Shape::box : mapping.shape, mapping.placement, mapping.lookup};
  const bool is_second = mapping.shape == Shape::second_uv && !geometry_.second_uvs.empty();
  std::vector<Vec2> corners(3 * triangles.size());
  TexturePoints points;
  UvBatch uv;
  for (std::size_t first = 0; first < corners.size(); first += batch_size) {
    points.count = std::min(batch_size, corners.size() - first);
    for (std::size_t i = 0; i < points.count; ++i) {
      const Triangle& triangle = triangles[(first + i) / 3];
      const std::uint32_t index = triangle.corners[(first + i) % 3];
      const Vertex& vertex = geometry_.vertices[index];
      points.position.set(i, vertex.position);
      // All corners of a triangle must choose the same side of a box.
      points.normal.set(i, is_box ? normalize(face_normal(geometry_, triangle)) : vertex.normal);
      points.uv.u[i] = is_second ? geometry_.second_uvs[index].x : vertex.u;
      points.uv.v[i] = is_second ? geometry_.second_uvs[index].y : vertex.v;
    }
    map_points(shape, points, uv);
    for (std::size_t i = 0; i < points.count; ++i) corners[first + i] = {uv.u[i], uv.v[i]};
  }
  if (projection_of(mapping.shape) == Projection::round) {
    // A triangle across the seam goes the short way round.
    for (std::size_t i = 0; i < corners.size(); ++i) {
      corners[i].x -= std::round(corners[i].x - corners[i / 3 * 3].x);
    }
  }
  const auto rows = matrix_rows(mapping.transform);
  for (Vec2& corner : corners) {
    const Vec3 point{corner.x, corner.y, 1};
    corner = {dot(rows[0], point), dot(rows[1], point)};
  }
  return corners;
}

UvPlace PartCoordinates::place(const Mapping& mapping, bool is_tiled) {
  const auto known = std::ranges::find(known_, mapping, &std::pair<Mapping, UvPlace>::first);
  if (known != known_.end()) return known->second;
  const auto remember = [&](UvPlace place) { return known_.emplace_back(mapping, place).second; };

  std::vector<Vec2> corners = map_corners(mapping);
  for (std::size_t set = 0; set < sets_.size(); ++set) {
    const auto u = line_between(sets_[set], corners, &Vec2::x);
    const auto v = line_between(sets_[set], corners, &Vec2::y);
    if (u && v) return remember({static_cast<int>(set), {u->x, v->x}, {u->y, v->y}});
  }
  const bool is_own = projection_of(mapping.shape) == Projection::mesh_uvs;
  const Vec2 unit = !is_tiled ? Vec2{1, 1}
                    : is_own  ? part_.metres_per_uv
                              : Vec2{1, 1} * mapping.placement.size_m;
  const auto rows = matrix_rows(mapping.transform);
  const auto scale_of = [&](Vec3 row) {
    const float scale = rounded(std::hypot(row.x / unit.x, row.y / unit.y));
    return scale > 0 ? scale : 1;
  };
  const Vec2 scale{scale_of(rows[0]), scale_of(rows[1])};
  const Vec2 offset = mapping.transform.offset;
  for (Vec2& corner : corners)
    corner = {(corner.x - offset.x) / scale.x, (corner.y - offset.y) / scale.y};
  return remember({place(std::move(corners)).set, scale, offset});
}

UvPlace PartCoordinates::place(std::vector<Vec2> corners) {
  const int set = std::ranges::find(sets_, corners) - sets_.begin();
  if (set == std::ssize(sets_)) sets_.push_back(std::move(corners));
  return {set};
}

}  // namespace trama::gltf_export
