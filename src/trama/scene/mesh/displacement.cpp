// Displacement mapping (Cook 1984): tessellates, moves each vertex along its normal, and turns the
// shading normals by as much as the faces have turned.
#include "trama/scene/mesh/displacement.h"

#include "trama/core/parallel.h"
#include "trama/core/simd/batch.h"
#include "trama/scene/mesh/groups.h"
#include "trama/scene/mesh/mesh.h"
#include "trama/scene/mesh/tessellation.h"
#include "trama/scene/mesh/weld.h"

namespace trama {
namespace {

/// Where the two sides of a sheet meet, their normals cancel. A shorter sum gives no direction.
constexpr float min_normal_sum = 1e-3F;
/// Normals are rounded to this many steps a unit before they are compared. More steps keep softer
/// creases apart, and fewer forgive larger differences across a seam.
constexpr int twin_normal_steps = 16;

/// The vertices of each part. Those that no triangle uses come after the last part.
Groups vertices_by_part(const Geometry& geometry) {
  std::vector<std::uint32_t> parts(geometry.vertices.size(), geometry.parts.size());
  for (const Triangle& triangle : geometry.triangles) {
    for (const std::uint32_t corner : triangle.corners) parts[corner] = triangle.part;
  }
  return {parts.size(), geometry.parts.size() + 1, [&](std::uint32_t i) { return parts[i]; }};
}

std::vector<float> vertex_heights(const Tessellation& fine, std::span<const HeightFunction> heights,
                                  const Progress& progress) {
  const Geometry& geometry = fine.geometry;
  const Groups members = vertices_by_part(geometry);
  std::vector<float> result(geometry.vertices.size());
  for (std::size_t part = 0; part < heights.size(); ++part) {
    if (!heights[part]) continue;
    progress.report(static_cast<double>(part) / heights.size());
    const auto indices = members[part];
    const float spacing = std::sqrt(geometry.parts[part].area / indices.size());
    parallel_runs(indices.size(), batch_size, [&](std::size_t begin, std::size_t end) {
      std::array<Vertex, batch_size> vertices;
      FloatBatch found{};
      for (std::size_t i = begin; i < end; ++i) vertices[i - begin] = geometry.vertices[indices[i]];
      heights[part]({vertices.data(), end - begin}, spacing, {found.data(), end - begin});
      for (std::size_t i = begin; i < end; ++i) {
        result[indices[i]] = std::isfinite(found[i - begin]) ? found[i - begin] : 0;
      }
    });
  }
  return result;
}

void move_vertices(Tessellation& fine, const std::vector<float>& heights) {
  struct Move {
    Vec3 normals;
    float heights = 0;
    int count = 0;
  };
  std::vector<Vertex>& vertices = fine.geometry.vertices;
  std::vector<Move> moves(fine.is_pinned.size());
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    Move& move = moves[fine.welded[i]];
    move = {move.normals + vertices[i].normal, move.heights + heights[i], move.count + 1};
  }
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    const Move& move = moves[fine.welded[i]];
    if (fine.is_pinned[fine.welded[i]] || length(move.normals) < min_normal_sum) continue;
    vertices[i].position += normalize(move.normals) * (move.heights / move.count);
  }
}

/// For the first of each set of twins, the area-weighted normal of the faces around all of them.
std::vector<Vec3> face_normals(const Geometry& geometry, const std::vector<std::uint32_t>& twins) {
  std::vector<Vec3> sums(geometry.vertices.size());
  for (const Triangle& triangle : geometry.triangles) {
    const auto at = [&](int c) { return geometry.vertices[triangle.corners[c]].position; };
    const Vec3 face = cross(at(1) - at(0), at(2) - at(0));
    for (const std::uint32_t corner : triangle.corners) sums[twins[corner]] += face;
  }
  for (Vec3& sum : sums) sum = normalize(sum);
  return sums;
}

void update_bounds(Geometry& geometry) {
  geometry.bounds = {};
  for (Part& part : geometry.parts) part.bounds = {};
  for (const Triangle& triangle : geometry.triangles) {
    for (const std::uint32_t corner : triangle.corners) {
      geometry.parts[triangle.part].bounds.add(geometry.vertices[corner].position);
    }
  }
  for (const Part& part : geometry.parts) geometry.bounds.add(part.bounds);
}

}  // namespace

Geometry displace(const Geometry& geometry, std::span<const HeightFunction> heights,
                  std::int64_t budget, const Progress& progress) {
  std::vector<bool> chosen;
  std::int64_t others = 0;
  for (std::size_t i = 0; i < heights.size(); ++i) {
    chosen.push_back(static_cast<bool>(heights[i]));
    if (!heights[i]) others += geometry.parts[i].triangle_count;
  }
  require_triangle_count("the displaced scene", others + budget);
  Tessellation fine = tessellate(geometry, chosen, budget, progress.part(0, 0.6));
  std::vector<Vertex>& vertices = fine.geometry.vertices;

  // Twins are vertices with the same position and nearly the same normal. They are shaded as one.
  const std::vector<std::uint32_t> twins = first_equal(vertices.size(), [&](std::uint32_t i) {
    const Vec3 p = vertices[i].position;
    const Vec3 n = vertices[i].normal * twin_normal_steps;
    return std::array{p.x, p.y, p.z, std::round(n.x), std::round(n.y), std::round(n.z)};
  });
  const std::vector<Vec3> before = face_normals(fine.geometry, twins);
  move_vertices(fine, vertex_heights(fine, heights, progress.part(0.6, 1)));
  const std::vector<Vec3> after = face_normals(fine.geometry, twins);
  // Taking the new face normals would make the coarse mesh look flat-shaded. So only their change
  // is added to the smooth normals.
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    vertices[i].normal = normalize(vertices[i].normal + after[twins[i]] - before[twins[i]]);
    vertices[i].tangent = tangent_near(vertices[i].tangent, vertices[i].normal);
  }
  update_bounds(fine.geometry);
  return std::move(fine.geometry);
}

}  // namespace trama
