// Repairs and completes a mesh: angle-weighted vertex normals (Thürmer and Wüthrich 1998), UVs by
// box projection, and UV islands by union-find.
#include "trama/scene/mesh/mesh.h"

#include <numeric>
#include <utility>

#include "trama/scene/mesh/groups.h"
#include "trama/scene/mesh/weld.h"

namespace trama {
namespace {

/// Faces that meet at more than this are shaded apart. A twelve-sided cylinder is still round.
constexpr float crease_angle_deg = 40;
/// Faces around one vertex that are compared with each other. A fan of a million would take hours.
constexpr std::size_t max_neighbours = 256;
/// Positions, normals and UVs beyond this count as damaged. Squares of areas would soon overflow.
constexpr float max_magnitude = 1e9F;
/// A plane whose normal has a y of this size or more is level: it slopes by 8 degrees at most.
constexpr float min_level_cosine = 0.99F;
/// A triangle is flat if its vertex normals agree to within this cosine, which is 0.8 degrees.
constexpr float min_flat_cosine = 0.9999F;
/// The normal of a flat face is rounded to this many steps a unit. More steps distort its UVs less,
/// and fewer make it likelier that all its triangles choose the very same plane.
constexpr int plane_normal_steps = 8;
/// A file's own islands are kept unless they outnumber the welded ones by more than this factor.
constexpr double max_island_excess = 1.25;

std::vector<std::uint32_t> weld_positions(const Mesh& mesh) {
  return first_equal(mesh.positions.size(), [&](std::uint32_t i) {
    const Vec3 p = mesh.positions[i];
    return std::array{p.x, p.y, p.z};
  });
}

/// Sets an attribute for each corner, copying a vertex whose corners disagree.
template <typename Value, typename AtCorner>
void set_by_corner(Mesh& mesh, std::vector<Value>& attribute, const AtCorner& at_corner) {
  constexpr std::uint32_t none = ~0U;
  attribute.assign(mesh.positions.size(), Value{});
  std::vector<bool> is_set(mesh.positions.size());
  std::vector<std::uint32_t> next_copy(mesh.positions.size(), none);
  for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
    for (int c = 0; c < 3; ++c) {
      const std::uint32_t original = mesh.triangles[t][c];
      const Value value = at_corner(t, c);
      std::uint32_t vertex = original;
      for (std::size_t tried = 0; is_set[original] && attribute[vertex] != value; ++tried) {
        vertex = next_copy[vertex];
        if (vertex != none && tried < max_neighbours) continue;
        vertex = mesh.copy_vertex(original);
        next_copy.push_back(std::exchange(next_copy[original], vertex));
        break;
      }
      is_set[original] = true;
      attribute[vertex] = value;
      mesh.triangles[t][c] = vertex;
    }
  }
}

void generate_normals(Mesh& mesh) {
  const std::vector<std::uint32_t> welded = weld_positions(mesh);
  const std::size_t corner_count = 3 * mesh.triangles.size();
  std::vector<std::uint32_t> welded_corners(corner_count);
  std::vector<float> angles(corner_count);
  std::vector<Vec3> faces(mesh.triangles.size());
  for (std::size_t t = 0; t < faces.size(); ++t) {
    const Corners& corners = mesh.triangles[t];
    faces[t] = normalize(mesh.face_vector(corners));
    for (int c = 0; c < 3; ++c) {
      const Vec3 at = mesh.positions[corners[c]];
      const Vec3 a = mesh.positions[corners[(c + 1) % 3]] - at;
      const Vec3 b = mesh.positions[corners[(c + 2) % 3]] - at;
      // Weighting by angle makes the normal independent of how polygons were cut into triangles.
      angles[3 * t + c] = std::atan2(length(cross(a, b)), dot(a, b));
      welded_corners[3 * t + c] = welded[corners[c]];
    }
  }
  const Groups around(corner_count, welded.size(),
                      [&](std::uint32_t i) { return welded_corners[i]; });
  const float crease = std::cos(radians(crease_angle_deg));
  set_by_corner(mesh, mesh.normals, [&](std::size_t t, int c) {
    const auto neighbours = around[welded_corners[3 * t + c]];
    const std::size_t step = neighbours.size() / max_neighbours + 1;
    Vec3 sum;
    for (std::size_t n = 0; n < neighbours.size(); n += step) {
      const Vec3 face = faces[neighbours[n] / 3];
      if (dot(face, faces[t]) >= crease) sum += face * angles[neighbours[n]];
    }
    return length(sum) > 0 ? normalize(sum) : faces[t];
  });
}

/// The directions of +u and +v on a plane: upright on walls, and as seen from +z on floors.
std::pair<Vec3, Vec3> plane_axes(Vec3 normal) {
  const Vec3 up = std::abs(normal.y) < min_level_cosine ? Vec3{0, 1, 0} : Vec3{0, 0, -normal.y};
  const Vec3 right = normalize(cross(up, normal));
  return {right, cross(right, normal)};
}

/// The normal of the plane that a triangle is projected on: its own if it is flat, and otherwise
/// the nearest axis.
Vec3 projection_normal(const Mesh& mesh, const Corners& corners) {
  const Vec3 a = mesh.normals[corners[0]];
  const Vec3 b = mesh.normals[corners[1]];
  const Vec3 c = mesh.normals[corners[2]];
  if (std::min(dot(a, b), dot(a, c)) > min_flat_cosine) {
    const auto rounded = [](float x) { return std::round(x * plane_normal_steps); };
    return normalize({rounded(a.x), rounded(a.y), rounded(a.z)});
  }
  const Vec3 mean = a + b + c;
  int axis = std::abs(mean.x) > std::abs(mean.y) ? 0 : 1;
  if (std::abs(mean.z) >= std::abs(mean[axis])) axis = 2;
  Vec3 side;
  side[axis] = std::copysign(1.0F, mean[axis]);
  return side;
}

void zero_damaged_uvs(std::vector<Vec2>& uvs) {
  for (Vec2& uv : uvs) {
    const bool is_usable = std::abs(uv.x) < max_magnitude && std::abs(uv.y) < max_magnitude;
    if (!is_usable) uv = {};
  }
}

/// Numbers the connected components in the order of their first triangles. `parent` is the initial
/// union-find forest over the vertices.
std::vector<std::uint32_t> connected_components(const Mesh& mesh,
                                                std::vector<std::uint32_t> parent) {
  const auto root = [&](std::uint32_t i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  for (const Corners& corners : mesh.triangles) {
    const std::uint32_t first = root(corners[0]);
    parent[root(corners[1])] = first;
    parent[root(corners[2])] = first;
  }
  constexpr std::uint32_t unnumbered = ~0U;
  std::vector<std::uint32_t> numbers(parent.size(), unnumbered);
  std::vector<std::uint32_t> islands;
  islands.reserve(mesh.triangles.size());
  std::uint32_t count = 0;
  for (const Corners& corners : mesh.triangles) {
    std::uint32_t& number = numbers[root(corners[0])];
    if (number == unnumbered) number = count++;
    islands.push_back(number);
  }
  return islands;
}

}  // namespace

std::uint32_t Mesh::copy_vertex(std::uint32_t vertex) {
  const auto copy = [vertex](auto& values) {
    if (!values.empty()) values.push_back(values[vertex]);
  };
  copy(positions);
  copy(normals);
  copy(uvs);
  copy(second_uvs);
  copy(colors);
  return positions.size() - 1;
}

void transform_mesh(Mesh& mesh, const Transform& transform) {
  for (Vec3& position : mesh.positions) position = transform.point(position);
  for (Vec3& normal : mesh.normals) normal = transform.normal(normal);
  if (!transform.mirrors()) return;
  for (Corners& corners : mesh.triangles) std::swap(corners[1], corners[2]);
}

void drop_degenerate_triangles(Mesh& mesh) {
  std::erase_if(mesh.triangles, [&](const Corners& corners) {
    for (const std::uint32_t corner : corners) {
      if (!(length(mesh.positions[corner]) < max_magnitude)) return true;
    }
    return !(length(mesh.face_vector(corners)) > 0);
  });
}

void ensure_normals(Mesh& mesh) {
  const auto is_sound = [](Vec3 normal) {
    return length(normal) > 0 && length(normal) < max_magnitude;
  };
  if (std::ranges::none_of(mesh.normals, is_sound)) {
    generate_normals(mesh);
    return;
  }
  for (const Corners& corners : mesh.triangles) {
    for (const std::uint32_t corner : corners) {
      if (!is_sound(mesh.normals[corner])) mesh.normals[corner] = mesh.face_vector(corners);
    }
  }
  for (Vec3& normal : mesh.normals) normal = normalize(normal);
  // Where a file's normals and its winding disagree, the normals are what its author saw.
  for (Corners& c : mesh.triangles) {
    const Vec3 mean = mesh.normals[c[0]] + mesh.normals[c[1]] + mesh.normals[c[2]];
    if (dot(mean, mesh.face_vector(c)) < 0) std::swap(c[1], c[2]);
  }
}

bool ensure_uvs(Mesh& mesh) {
  zero_damaged_uvs(mesh.uvs);
  zero_damaged_uvs(mesh.second_uvs);
  const auto covers_area = [&](const Corners& c) {
    return cross(mesh.uvs[c[1]] - mesh.uvs[c[0]], mesh.uvs[c[2]] - mesh.uvs[c[0]]) != 0;
  };
  if (!mesh.uvs.empty() && std::ranges::any_of(mesh.triangles, covers_area)) return true;
  // UVs that only pick colours from a palette must still serve the model's own textures.
  if (mesh.second_uvs.empty()) mesh.second_uvs = mesh.uvs;
  set_by_corner(mesh, mesh.uvs, [&](std::size_t t, int c) {
    const auto [right, down] = plane_axes(projection_normal(mesh, mesh.triangles[t]));
    const Vec3 position = mesh.positions[mesh.triangles[t][c]];
    return Vec2{dot(position, right), dot(position, down)};
  });
  return false;
}

std::vector<std::uint32_t> find_islands(const Mesh& mesh, bool by_uvs) {
  std::vector<std::uint32_t> welded =
      connected_components(mesh, first_equal(mesh.positions.size(), [&](std::uint32_t i) {
                             const Vec3 p = mesh.positions[i];
                             const Vec2 uv = by_uvs ? mesh.uvs[i] : Vec2{};
                             return std::array{p.x, p.y, p.z, uv.x, uv.y};
                           }));
  if (!by_uvs) return welded;
  std::vector<std::uint32_t> own(mesh.positions.size());
  std::iota(own.begin(), own.end(), 0);
  own = connected_components(mesh, std::move(own));
  // A file's own joins are the pieces that its author sees, unless it repeats vertices so freely
  // (for each face, or at every crease) that islands fall apart.
  const auto count = [](const auto& islands) { return std::ranges::max(islands) + 1.0; };
  return count(own) <= max_island_excess * count(welded) ? own : welded;
}

}  // namespace trama
