// Tessellation by longest-edge bisection. Each triangle is halved across its longest edge until no
// edge exceeds a common length, which is found by counting the triangles that it would give.
#include "trama/scene/mesh/tessellation.h"

#include <unordered_map>
#include <unordered_set>

#include "trama/scene/mesh/mesh.h"
#include "trama/scene/mesh/weld.h"

namespace trama {
namespace {

/// The squared side of an equilateral triangle over its area: about 4 / sqrt(3).
constexpr double squared_edge_per_area = 2.3;
/// The shortest edge as a share of its distance from the origin. That is about a hundred steps of a
/// float, so the middle of an edge still differs from its ends.
constexpr float min_relative_edge = 1e-5F;
/// The edge length grows by this factor until the budget is met. A smaller one would use more of
/// the budget, and count the triangles more often.
constexpr float edge_growth = 1.1F;

using Points = std::array<Vec3, 3>;

/// The corner from which the longest edge runs to the next, or -1 if none passes `max_edge`.
int edge_to_halve(const Points& p, float max_edge) {
  int found = -1;
  float max_squared = square(max_edge);
  for (int c = 0; c < 3; ++c) {
    const Vec3 edge = p[(c + 1) % 3] - p[c];
    if (dot(edge, edge) <= max_squared) continue;
    max_squared = dot(edge, edge);
    found = c;
  }
  return found;
}

/// Takes the number of pieces from `left`, and stops early once that is negative.
void count_pieces(const Points& p, float max_edge, std::int64_t& left) {
  const int c = edge_to_halve(p, max_edge);
  if (c < 0 || left < 0) {
    --left;
    return;
  }
  const Vec3 middle = (p[c] + p[(c + 1) % 3]) / 2;
  count_pieces({p[c], middle, p[(c + 2) % 3]}, max_edge, left);
  count_pieces({middle, p[(c + 1) % 3], p[(c + 2) % 3]}, max_edge, left);
}

Points points_of(const Geometry& geometry, const Corners& c) {
  return {geometry.vertices[c[0]].position, geometry.vertices[c[1]].position,
          geometry.vertices[c[2]].position};
}

float edge_for_budget(const Geometry& geometry, const std::vector<bool>& chosen,
                      std::int64_t budget, const Progress& progress) {
  double area = 0;
  Bounds bounds;
  for (std::size_t i = 0; i < chosen.size(); ++i) {
    if (!chosen[i]) continue;
    area += geometry.parts[i].area;
    bounds.add(geometry.parts[i].bounds);
  }
  // The search starts at the length at which equilateral triangles would just meet the budget.
  float max_edge = std::max(static_cast<float>(std::sqrt(squared_edge_per_area * area / budget)),
                            min_relative_edge * std::max(length(bounds.low), length(bounds.high)));
  while (max_edge < 2 * bounds.radius()) {
    progress.throw_if_cancelled();
    std::int64_t left = budget;
    for (const Triangle& triangle : geometry.triangles) {
      if (chosen[triangle.part])
        count_pieces(points_of(geometry, triangle.corners), max_edge, left);
      if (left < 0) break;
    }
    if (left >= 0) break;
    max_edge *= edge_growth;
  }
  return max_edge;
}

std::uint64_t edge_key(std::uint32_t a, std::uint32_t b) {
  return std::uint64_t{std::min(a, b)} << 32 | std::max(a, b);
}

class Bisector {
 public:
  Bisector(const Geometry& source, const std::vector<bool>& chosen, float max_edge)
      : source_(source), chosen_(chosen), max_edge_(max_edge), out_(result_.geometry) {
    out_ = source;
    out_.triangles.clear();
    result_.welded = first_equal(source.vertices.size(), [&](std::uint32_t i) {
      const Vec3 p = source.vertices[i].position;
      return std::array{p.x, p.y, p.z};
    });
    result_.is_pinned.resize(source.vertices.size());
    for (const Triangle& triangle : source.triangles) {
      if (chosen[triangle.part]) continue;
      for (int c = 0; c < 3; ++c) {
        const std::uint32_t welded = result_.welded[triangle.corners[c]];
        result_.is_pinned[welded] = true;
        pinned_edges_.insert(edge_key(welded, result_.welded[triangle.corners[(c + 1) % 3]]));
      }
    }
  }

  Tessellation run(const Progress& progress) {
    for (Part& part : out_.parts) part.triangle_count = 0;
    for (std::size_t t = 0; t < source_.triangles.size(); ++t) {
      if (t % 256 == 0) progress.report(static_cast<double>(t) / source_.triangles.size());
      const Triangle& triangle = source_.triangles[t];
      Part& part = out_.parts[triangle.part];
      if (part.triangle_count == 0) part.first_triangle = out_.triangles.size();
      if (chosen_[triangle.part]) {
        divide(triangle.corners, triangle.part);
      } else {
        out_.triangles.push_back(triangle);
      }
      part.triangle_count = out_.triangles.size() - part.first_triangle;
    }
    return std::move(result_);
  }

 private:
  void divide(const Corners& corners, std::uint32_t part) {
    const int c = edge_to_halve(points_of(out_, corners), max_edge_);
    if (c < 0) {
      out_.triangles.push_back({corners, part});
      return;
    }
    const std::uint32_t middle = middle_vertex(corners[c], corners[(c + 1) % 3]);
    divide({corners[c], middle, corners[(c + 2) % 3]}, part);
    divide({middle, corners[(c + 1) % 3], corners[(c + 2) % 3]}, part);
  }

  std::uint32_t middle_vertex(std::uint32_t a, std::uint32_t b) {
    const auto [found, is_new] = middle_vertices_.try_emplace(edge_key(a, b), out_.vertices.size());
    if (!is_new) return found->second;
    const Vertex& p = out_.vertices[a];
    const Vertex& q = out_.vertices[b];
    const Vec3 normal = normalize(p.normal + q.normal);
    out_.vertices.push_back({(p.position + q.position) / 2, (p.u + q.u) / 2, normal,
                             (p.v + q.v) / 2, tangent_near(p.tangent + q.tangent, normal),
                             p.handedness});
    if (!out_.colors.empty()) out_.colors.push_back((out_.colors[a] + out_.colors[b]) / 2);
    if (!out_.second_uvs.empty()) {
      out_.second_uvs.push_back((out_.second_uvs[a] + out_.second_uvs[b]) / 2);
    }
    result_.welded.push_back(middle_welded(result_.welded[a], result_.welded[b]));
    return found->second;
  }

  std::uint32_t middle_welded(std::uint32_t a, std::uint32_t b) {
    const auto [found, is_new] =
        middle_welded_.try_emplace(edge_key(a, b), result_.is_pinned.size());
    if (!is_new) return found->second;
    const bool pinned = result_.is_pinned[a] && pinned_edges_.contains(edge_key(a, b));
    result_.is_pinned.push_back(pinned);
    if (pinned) pinned_edges_.insert({edge_key(a, found->second), edge_key(found->second, b)});
    return found->second;
  }

  const Geometry& source_;
  const std::vector<bool>& chosen_;
  float max_edge_;
  Tessellation result_;
  Geometry& out_;
  std::unordered_map<std::uint64_t, std::uint32_t> middle_vertices_;
  std::unordered_map<std::uint64_t, std::uint32_t> middle_welded_;
  std::unordered_set<std::uint64_t> pinned_edges_;
};

}  // namespace

Tessellation tessellate(const Geometry& geometry, const std::vector<bool>& chosen,
                        std::int64_t budget, const Progress& progress) {
  return Bisector(geometry, chosen, edge_for_budget(geometry, chosen, budget, progress))
      .run(progress);
}

}  // namespace trama
