// Turns meshes into a scene's geometry: a part for each UV island, with its size in metres per UV,
// and a tangent for each vertex. A tangent is the area-weighted mean of the directions of dp/du in
// the triangles around it.
#include <fmt/core.h>

#include <bit>
#include <map>
#include <numeric>

#include "trama/core/bytes.h"
#include "trama/core/error.h"
#include "trama/core/limits.h"
#include "trama/scene/mesh/groups.h"
#include "trama/scene/mesh/mesh.h"
#include "trama/scene/mesh/weld.h"

namespace trama {
namespace {

/// A scan can have an island for every triangle. Past this many, the smallest count as one.
constexpr std::size_t max_islands_in_a_mesh = 1000;
/// These keep a part's scale, its inverse and their squares within the range of floats.
constexpr double min_metres_per_uv = 1e-12;
constexpr double max_metres_per_uv = 1e12;

/// The partial derivatives of position by u and by v in one triangle, and its areas.
struct UvDerivatives {
  Vec3 dp_du;
  Vec3 dp_dv;
  float area = 0;
  /// Zero where the UVs have collapsed, and the two vectors mean nothing.
  float uv_area = 0;
  bool mirrored = false;
};

UvDerivatives uv_derivatives(const Mesh& mesh, const Corners& c) {
  const Vec3 edge1 = mesh.positions[c[1]] - mesh.positions[c[0]];
  const Vec3 edge2 = mesh.positions[c[2]] - mesh.positions[c[0]];
  const Vec2 step1 = mesh.uvs[c[1]] - mesh.uvs[c[0]];
  const Vec2 step2 = mesh.uvs[c[2]] - mesh.uvs[c[0]];
  const float determinant = cross(step1, step2);
  UvDerivatives derivatives{.area = length(cross(edge1, edge2)) / 2};
  if (determinant == 0) return derivatives;
  derivatives.dp_du = (edge1 * step2.y - edge2 * step1.y) / determinant;
  derivatives.dp_dv = (edge2 * step1.x - edge1 * step2.x) / determinant;
  if (!std::isnormal(length(derivatives.dp_du) * length(derivatives.dp_dv)))
    return {.area = derivatives.area};
  derivatives.uv_area = std::abs(determinant) / 2;
  // As v runs downwards, an unmirrored triangle is clockwise in UV space.
  derivatives.mirrored = determinant > 0;
  return derivatives;
}

/// Measures the metres per UV of one part. The mean comes from the total areas, and the ratio of u
/// to v is a geometric mean weighted by area, so that sliver triangles cannot upset either.
class UvScaleMeter {
 public:
  void add(const UvDerivatives& derivatives) {
    if (derivatives.uv_area == 0) return;
    area_ += derivatives.area;
    uv_area_ += derivatives.uv_area;
    log_stretch_ +=
        derivatives.area * std::log(double{length(derivatives.dp_du)} / length(derivatives.dp_dv));
  }
  Vec2 metres_per_uv() const {
    const bool has_area = uv_area_ > 0 && area_ > 0;
    if (!has_area) return {1, 1};
    const double mean = std::sqrt(area_ / uv_area_);
    const double stretch = std::exp(log_stretch_ / area_ / 2);
    const auto bounded = [](double x) {
      return static_cast<float>(std::clamp(x, min_metres_per_uv, max_metres_per_uv));
    };
    return {bounded(mean * stretch), bounded(mean / stretch)};
  }

 private:
  double area_ = 0;
  double uv_area_ = 0;
  double log_stretch_ = 0;
};

/// Copies the vertices of a mesh into the geometry as triangles come to use them, which puts
/// neighbours close in memory. A vertex on a line of mirrored UVs is copied for each side.
class VertexWriter {
 public:
  VertexWriter(Geometry& geometry, const Mesh& mesh)
      : geometry_(geometry),
        mesh_(mesh),
        copies_(2 * mesh.positions.size(), none),
        tangents_(2 * mesh.positions.size()),
        welded_(first_equal(mesh.positions.size(), [&](std::uint32_t i) {
          const Vec3 p = mesh.positions[i];
          const Vec3 n = mesh.normals[i];
          return std::array{p.x, p.y, p.z, n.x, n.y, n.z, mesh.uvs[i].x, mesh.uvs[i].y};
        })) {}

  std::uint32_t add(std::uint32_t vertex, const UvDerivatives& derivatives) {
    if (derivatives.uv_area > 0)
      tangent_sum(vertex, derivatives.mirrored) += normalize(derivatives.dp_du) * derivatives.area;
    std::uint32_t& copy = copies_[2 * vertex + derivatives.mirrored];
    if (copy != none) return copy;
    copy = geometry_.vertices.size();
    const Vec2 uv = mesh_.uvs[vertex];
    if (!mesh_.colors.empty()) {
      const Rgb color = mesh_.colors[vertex];
      geometry_.colors.resize(copy, grey(1));
      geometry_.colors.push_back(is_finite(color) ? max(color, {}) : grey(1));
    }
    if (!mesh_.second_uvs.empty()) {
      complete_second_uvs();
      geometry_.second_uvs.push_back(mesh_.second_uvs[vertex]);
    }
    geometry_.vertices.push_back({mesh_.positions[vertex],
                                  uv.x,
                                  mesh_.normals[vertex],
                                  uv.y,
                                  {},
                                  derivatives.mirrored ? -1.0F : 1.0F});
    return copy;
  }

  void finish() {
    for (std::size_t i = 0; i < copies_.size(); ++i) {
      if (copies_[i] == none) continue;
      Vertex& vertex = geometry_.vertices[copies_[i]];
      vertex.tangent = tangent_near(tangent_sum(i / 2, i % 2 == 1), vertex.normal);
    }
    if (!geometry_.colors.empty()) geometry_.colors.resize(geometry_.vertices.size(), grey(1));
    if (!geometry_.second_uvs.empty()) complete_second_uvs();
  }

 private:
  static constexpr std::uint32_t none = ~0U;

  /// Files that repeat a vertex for each of its triangles must get smooth tangents too.
  Vec3& tangent_sum(std::uint32_t vertex, bool mirrored) {
    return tangents_[2 * welded_[vertex] + mirrored];
  }

  void complete_second_uvs() {
    for (std::size_t i = geometry_.second_uvs.size(); i < geometry_.vertices.size(); ++i) {
      geometry_.second_uvs.push_back(geometry_.vertices[i].uv());
    }
  }

  Geometry& geometry_;
  const Mesh& mesh_;
  std::vector<std::uint32_t> copies_;
  std::vector<Vec3> tangents_;
  std::vector<std::uint32_t> welded_;
};

/// Renumbers islands so that there are at most `max_islands_in_a_mesh`, and returns their count.
std::size_t merge_smallest(const Mesh& mesh, std::vector<std::uint32_t>& islands) {
  const std::size_t count = *std::ranges::max_element(islands) + 1;
  if (count <= max_islands_in_a_mesh) return count;
  std::vector<float> areas(count);
  for (std::size_t t = 0; t < islands.size(); ++t) {
    areas[islands[t]] += length(mesh.face_vector(mesh.triangles[t]));
  }
  std::vector<std::uint32_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](auto a, auto b) { return areas[a] > areas[b]; });
  std::vector<std::uint32_t> numbers(count, max_islands_in_a_mesh - 1);
  for (std::uint32_t i = 0; i < max_islands_in_a_mesh; ++i) numbers[order[i]] = i;
  for (std::uint32_t& island : islands) island = numbers[island];
  return max_islands_in_a_mesh;
}

/// Adds a part for each island of the mesh. `names` has the object, mesh and slot of those parts.
void append_mesh(Geometry& geometry, Mesh& mesh, Part names) {
  ensure_normals(mesh);
  names.has_own_uvs = ensure_uvs(mesh);
  std::vector<std::uint32_t> islands = find_islands(mesh, names.has_own_uvs);
  const std::size_t count = merge_smallest(mesh, islands);
  const Groups members(islands.size(), count, [&](std::uint32_t t) { return islands[t]; });
  VertexWriter vertices(geometry, mesh);
  for (std::size_t island = 0; island < count; ++island) {
    Part part = names;
    part.first_triangle = geometry.triangles.size();
    part.triangle_count = members[island].size();
    UvScaleMeter uv_scale;
    double area = 0;
    for (const std::uint32_t t : members[island]) {
      const UvDerivatives derivatives = uv_derivatives(mesh, mesh.triangles[t]);
      uv_scale.add(derivatives);
      area += derivatives.area;
      Triangle triangle{.part = static_cast<std::uint32_t>(geometry.parts.size())};
      for (int c = 0; c < 3; ++c) {
        triangle.corners[c] = vertices.add(mesh.triangles[t][c], derivatives);
        part.bounds.add(mesh.positions[mesh.triangles[t][c]]);
      }
      geometry.triangles.push_back(triangle);
    }
    part.area = static_cast<float>(area);
    if (part.has_own_uvs) part.metres_per_uv = uv_scale.metres_per_uv();
    geometry.bounds.add(part.bounds);
    geometry.parts.push_back(part);
  }
  vertices.finish();
}

/// Saved scenes name islands by these numbers, so they must not depend on where the object stands
/// or on rounding. So islands are ordered by triangle count, and then by the file's order.
void number_islands(std::span<Part> parts) {
  std::vector<Part*> order;
  for (Part& part : parts) order.push_back(&part);
  std::ranges::stable_sort(
      order, [](const Part* a, const Part* b) { return a->triangle_count > b->triangle_count; });
  for (std::uint32_t i = 0; i < order.size(); ++i) order[i]->island = i;
}

}  // namespace

void require_triangle_count(const std::string& name, std::uint64_t count) {
  if (count <= static_cast<std::uint64_t>(limits::triangles)) return;
  throw LimitError(name,
                   fmt::format("{} triangles are more than the limit of {}", format_count(count),
                               format_count(limits::triangles)),
                   "Use fewer triangles");
}

void append_object(Geometry& geometry, const PlacedMeshes& object) {
  std::uint64_t total = geometry.triangles.size();
  for (const Mesh& mesh : object.meshes) total += mesh.triangles.size();
  require_triangle_count(object.name, total);
  // Reserving saves copying the lists as they grow. Powers of two keep that true for many objects.
  std::size_t vertex_count = geometry.vertices.size();
  for (const Mesh& mesh : object.meshes)
    vertex_count += std::min(mesh.positions.size(), 3 * mesh.triangles.size());
  geometry.vertices.reserve(std::bit_ceil(vertex_count));
  geometry.triangles.reserve(std::bit_ceil(total));

  const std::size_t first_part = geometry.parts.size();
  std::map<std::string, std::uint32_t> mesh_numbers;
  for (Mesh mesh : object.meshes) {
    transform_mesh(mesh, object.transform);
    drop_degenerate_triangles(mesh);
    if (mesh.triangles.empty()) continue;
    const auto [number, is_new] = mesh_numbers.emplace(mesh.name, geometry.mesh_names.size());
    if (is_new) geometry.mesh_names.push_back(mesh.name);
    append_mesh(geometry, mesh,
                {.object = static_cast<std::uint32_t>(geometry.object_names.size()),
                 .mesh = number->second,
                 .slot = static_cast<std::uint32_t>(geometry.slot_names.size() + mesh.slot)});
  }
  number_islands(std::span(geometry.parts).subspan(first_part));
  geometry.object_names.push_back(object.name);
  geometry.slot_names.insert(geometry.slot_names.end(), object.slot_names.begin(),
                             object.slot_names.end());
}

}  // namespace trama
