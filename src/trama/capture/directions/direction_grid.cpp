// Finds the Delaunay triangle around a direction through a uniform grid, and blends its corners by
// their barycentric weights. Wedges extend the blend beyond the outermost directions.
#include "trama/capture/directions/direction_grid.h"

#include <numeric>
#include <set>

#include "trama/capture/directions/triangulation.h"

namespace trama {
namespace {

/// Points count as a line if none is further from it than this share of its length.
constexpr float max_line_thickness = 0.01F;
/// The grid has about 9 cells for each direction, and so several for each triangle. More cells
/// would shorten the list that find() searches, but make the tables larger.
constexpr int cells_per_spacing = 3;
constexpr int max_grid_side = 64;

std::array<std::uint16_t, 3> indices(int a, int b, int c) {
  return {static_cast<std::uint16_t>(a), static_cast<std::uint16_t>(b),
          static_cast<std::uint16_t>(c)};
}

/// The rows that give the barycentric weights of `a` and `b`, in the triangle with `origin`.
std::array<Vec3, 2> invert(Vec2 a, Vec2 b, Vec2 origin) {
  const Vec2 p = a - origin;
  const Vec2 q = b - origin;
  const auto row = [&](Vec2 gradient) {
    return Vec3{gradient.x, gradient.y, -dot(gradient, origin)};
  };
  return {row(Vec2{q.y, -q.x} / cross(p, q)), row(Vec2{-p.y, p.x} / cross(p, q))};
}

/// The weights at a point, with the third signed so that all are positive inside the region.
Vec3 signed_weights(const DirectionTriangle& triangle, Vec2 point) {
  const float first = dot(triangle.inverse[0], {point.x, point.y, 1});
  const float second = dot(triangle.inverse[1], {point.x, point.y, 1});
  return {first, second, (1 - first - second) * triangle.third_sign};
}

/// The line through the two points that are furthest apart, roughly.
std::pair<Vec2, Vec2> long_axis(std::span<const Vec2> points) {
  const auto furthest_from = [&](Vec2 from) {
    return std::ranges::max(points, {}, [from](Vec2 point) { return length(point - from); });
  };
  const Vec2 end = furthest_from(points[0]);
  return {end, furthest_from(end)};
}

/// Whether the points lie so nearly on a line that their triangles would be slivers.
bool lie_on_a_line(std::span<const Vec2> points) {
  const auto axis = long_axis(points);
  const Vec2 along = axis.second - axis.first;
  return std::ranges::all_of(points, [&](Vec2 point) {
    return std::abs(cross(along, point - axis.first)) <= max_line_thickness * dot(along, along);
  });
}

/// Strips across the line, each blending two neighbours.
std::vector<DirectionTriangle> strips(std::span<const Vec2> points) {
  const auto axis = long_axis(points);
  const Vec2 along = axis.second - axis.first;
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int i) { return dot(points[i], along); });
  std::vector<DirectionTriangle> regions;
  for (std::size_t i = 1; i < order.size(); ++i) {
    const float from = dot(points[order[i - 1]], along);
    const float span = dot(points[order[i]], along) - from;
    if (span < 1e-7F) continue;
    const Vec3 rising{along.x / span, along.y / span, -from / span};
    regions.push_back(
        {indices(order[i - 1], order[i], order[i]), {Vec3{0, 0, 1} - rising, rising}, 1});
  }
  if (regions.empty()) regions.push_back({indices(0, 0, 0), {Vec3{0, 0, 1}, Vec3{}}, 1});
  return regions;
}

/// The Delaunay triangles, and a wedge beyond each edge of their outline.
std::vector<DirectionTriangle> triangles_and_wedges(std::span<const Vec2> points) {
  std::vector<DirectionTriangle> regions;
  std::set<std::pair<int, int>> edges;
  for (const auto& [a, b, c] : triangulate(points)) {
    regions.push_back({indices(a, b, c), invert(points[a], points[b], points[c]), 1});
    edges.insert({{a, b}, {b, c}, {c, a}});
  }
  const Vec2 centre = std::accumulate(points.begin(), points.end(), Vec2{}) / points.size();
  for (const auto& [a, b] : edges) {
    if (edges.contains({b, a}) || cross(points[a] - centre, points[b] - centre) < 1e-7F) continue;
    regions.push_back({indices(a, b, b), invert(points[a], points[b], centre), -1});
  }
  return regions;
}

}  // namespace

DirectionGrid::DirectionGrid(const std::vector<Direction>& directions) {
  std::vector<Vec2> points;
  for (const Vec3 direction : unit_vectors(directions)) {
    points.push_back(project(direction));
    cosines_.push_back(std::max(direction.z, 0.0F));
  }
  if (!lie_on_a_line(points)) triangles_ = triangles_and_wedges(points);
  if (triangles_.empty()) {
    triangles_ = strips(points);  // they reach across the disc, so one cell lists them all
  } else {
    side_ = std::min(static_cast<int>(cells_per_spacing * std::sqrt(points.size())), max_grid_side);
  }
  fill_cells(points);
  fill_guesses();
}

void DirectionGrid::fill_guesses() {
  for (const auto& [index, inverse, third_sign] : triangles_) {
    const Vec3 cosines{cosines_[index[0]], cosines_[index[1]], cosines_[index[2]]};
    packed_.push_back({{{{inverse[0], index[0]},
                         {inverse[1], index[1]},
                         {cosines, third_sign < 0 ? ~index[2] : index[2]}}}});
  }
  const DirectionTriangle* last = triangles_.data();
  for (int y = 0; y < guess_side; ++y) {
    for (int x = 0; x < guess_side; ++x) {
      const Vec2 middle = Vec2{x + 0.5F, y + 0.5F} * (2.0F / guess_side) - Vec2{1, 1};
      if (min_component(signed_weights(*last, middle)) < 0) last = &find(middle);
      // Past 65,535 triangles the index wraps, which gives a wrong guess but a valid triangle.
      guesses_.push_back(static_cast<std::uint16_t>(last - triangles_.data()));
    }
  }
}

int DirectionGrid::cell_along(float coordinate) const {
  const float scaled = (coordinate + 1) * 0.5F * side_;
  return scaled > 0 ? static_cast<int>(std::min(scaled, side_ - 1.0F)) : 0;
}

void DirectionGrid::fill_cells(std::span<const Vec2> points) {
  std::vector<std::vector<std::uint32_t>> cells(side_ * side_);
  const float step = 2.0F / side_;
  for (std::uint32_t t = 0; t < triangles_.size(); ++t) {
    const DirectionTriangle& triangle = triangles_[t];
    const auto reach = [&](float Vec2::* axis) {
      if (triangle.third_sign < 0) return std::pair(0, side_ - 1);
      const auto [low, high] =
          std::minmax({points[triangle.index[0]].*axis, points[triangle.index[1]].*axis,
                       points[triangle.index[2]].*axis});
      return std::pair(cell_along(low), cell_along(high));
    };
    const auto [left, right] = reach(&Vec2::x);
    const auto [bottom, top] = reach(&Vec2::y);
    for (int y = bottom; y <= top; ++y) {
      for (int x = left; x <= right; ++x) {
        // The cell is outside only if one weight is negative at all four of its corners.
        const auto at = [&](int dx, int dy) {
          return signed_weights(triangle, {(x + dx) * step - 1, (y + dy) * step - 1});
        };
        const Vec3 max_weights = max(max(at(0, 0), at(1, 0)), max(at(0, 1), at(1, 1)));
        if (side_ == 1 || min_component(max_weights) > -1e-4F) cells[y * side_ + x].push_back(t);
      }
    }
  }
  cell_offsets_.push_back(0);
  for (auto& cell : cells) {
    if (cell.empty()) cell.push_back(0);
    cell_triangles_.insert(cell_triangles_.end(), cell.begin(), cell.end());
    cell_offsets_.push_back(cell_triangles_.size());
  }
}

const DirectionTriangle& DirectionGrid::find(Vec2 point) const {
  const int cell = cell_along(point.y) * side_ + cell_along(point.x);
  std::uint32_t best = cell_triangles_[cell_offsets_[cell]];
  float deepest = -1e30F;
  for (std::uint32_t i = cell_offsets_[cell]; i < cell_offsets_[cell + 1]; ++i) {
    const float depth = min_component(signed_weights(triangles_[cell_triangles_[i]], point));
    best = depth > deepest ? cell_triangles_[i] : best;
    deepest = std::max(deepest, depth);
  }
  return triangles_[best];
}

DirectionBlend DirectionGrid::blend(Vec3 direction) const {
  const Vec2 point = project(direction);
  const DirectionTriangle& triangle = find(point);
  const Vec3 weights = max(signed_weights(triangle, point) * Vec3{1, 1, triangle.third_sign}, {});
  const float sum = weights.x + weights.y + weights.z;
  return {triangle.index, {weights.x / sum, weights.y / sum, weights.z / sum}};
}

float DirectionGrid::light_fade(Vec3 light, const DirectionBlend& blend) const {
  float measured = 0;
  for (int k = 0; k < 3; ++k) measured += blend.weight[k] * cosines_[blend.index[k]];
  return saturate(light.z / std::max(measured, 1e-6F));
}

}  // namespace trama
