#include "trama/export/gltf/atlas.h"

#include <map>
#include <numeric>
#include <utility>

#include "trama/core/bytes.h"
#include "trama/core/error.h"
#include "trama/core/parallel.h"
#include "trama/export/gltf/coordinates.h"

namespace trama::gltf_export {
namespace {

/// Texels around a chart that repeat its edge, for the filters of viewers.
constexpr int margin = 3;
constexpr std::uint32_t nobody = ~0U;

/// The side of a cube that a normal faces most: 2 * axis, and 1 more on the negative side.
int side_of(Vec3 normal) {
  const Vec3 size = max(normal, -normal);
  const int axis = size.x > std::max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
  return 2 * axis + (normal[axis] < 0);
}

/// The barycentric weights of the point of a triangle that is nearest to `point`.
Vec3 nearest_weights(const std::array<Vec2, 3>& corners, Vec2 point) {
  const auto [a, b, c] = corners;
  const Vec3 areas{cross(b - point, c - point), cross(c - point, a - point),
                   cross(a - point, b - point)};
  const Vec3 inside = areas / (areas.x + areas.y + areas.z);
  if (is_finite(inside) && min_component(inside) >= 0) return inside;
  Vec3 best{1, 0, 0};
  float least = std::numeric_limits<float>::max();
  for (int i = 0; i < 3; ++i) {
    const Vec2 edge = corners[(i + 1) % 3] - corners[i];
    const float along = saturate(dot(point - corners[i], edge) / std::max(dot(edge, edge), 1e-20F));
    const Vec2 miss = corners[i] + edge * along - point;
    if (dot(miss, miss) >= least) continue;
    least = dot(miss, miss);
    best = {};
    best[i] = 1 - along;
    best[(i + 1) % 3] = along;
  }
  return best;
}

template <typename T>
T blend(const std::array<T, 3>& values, Vec3 weights) {
  return values[0] * weights.x + values[1] * weights.y + values[2] * weights.z;
}

}  // namespace

Atlas::Atlas(const Geometry& geometry, const std::vector<std::uint32_t>& parts, int size)
    : geometry_(geometry), parts_(parts), size_(size) {
  for (const std::uint32_t part : parts) add_charts(part);
  std::ranges::stable_sort(charts_, std::greater(),
                           [](const Chart& it) { return it.bounds.size().y; });
  double area = 1e-30;
  for (const Chart& chart : charts_) area += double{chart.bounds.size().x} * chart.bounds.size().y;
  texels_per_metre_ = size / std::sqrt(area);
  for (int attempt = 0; !pack(); ++attempt, texels_per_metre_ *= 0.97F) {
    if (attempt == 300) {
      throw LimitError("",
                       "the parts with decals, masks, bump or procedural textures fall into " +
                           format_count(charts_.size()) + " pieces, too many for one image",
                       "Raise --texture-size");
    }
  }
}

void Atlas::add_charts(std::uint32_t part) {
  const auto triangles = triangles_of(geometry_, geometry_.parts[part]);
  std::vector<std::uint32_t> leaders(triangles.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](std::uint32_t i) {
    while (leaders[i] != i) i = leaders[i] = leaders[leaders[i]];
    return i;
  };
  const auto side = [&](std::uint32_t i) { return side_of(face_normal(geometry_, triangles[i])); };
  std::map<std::pair<std::uint32_t, int>, std::uint32_t> first_at_vertex;
  for (std::uint32_t i = 0; i < triangles.size(); ++i) {
    for (const std::uint32_t vertex : triangles[i].corners) {
      const std::uint32_t other = first_at_vertex.try_emplace({vertex, side(i)}, i).first->second;
      leaders[leader_of(i)] = leader_of(other);
    }
  }
  std::map<std::uint32_t, Chart> charts;
  for (std::uint32_t i = 0; i < triangles.size(); ++i) {
    Chart& chart = charts[leader_of(i)];
    if (chart.triangles.empty()) {
      Vec3 front;
      front[side(i) / 2] = side(i) % 2 == 0 ? 1 : -1;
      chart = {.part = part, .axes = Frame::around(front)};
    }
    chart.triangles.push_back(geometry_.parts[part].first_triangle + i);
    for (const std::uint32_t vertex : triangles[i].corners) {
      chart.bounds.add(chart.axes.to_local(geometry_.vertices[vertex].position));
    }
  }
  for (auto& [leader, chart] : charts) charts_.push_back(std::move(chart));
}

bool Atlas::pack() {
  int left = 0;
  int top = 0;
  int shelf = 0;
  for (Chart& chart : charts_) {
    const Vec3 texels = min(chart.bounds.size() * texels_per_metre_, grey(size_));
    chart.width = std::ceil(texels.x) + 2 * margin;
    chart.height = std::ceil(texels.y) + 2 * margin;
    if (left + chart.width > size_) {
      left = 0;
      top += std::exchange(shelf, 0);
    }
    chart.left = left;
    chart.top = top;
    left += chart.width;
    shelf = std::max(shelf, chart.height);
    if (left > size_ || top + shelf > size_) return false;
  }
  return true;
}

std::array<Vec2, 3> Atlas::in_chart(const Chart& chart, std::uint32_t triangle) const {
  std::array<Vec2, 3> corners;
  for (int i = 0; i < 3; ++i) {
    const Vec3 at =
        chart.axes.to_local(geometry_.vertices[geometry_.triangles[triangle].corners[i]].position);
    corners[i] = Vec2{at.x - chart.bounds.low.x, chart.bounds.high.y - at.y} * texels_per_metre_ +
                 Vec2{margin, margin};
  }
  return corners;
}

std::vector<Vec2> Atlas::corners(std::uint32_t part) const {
  const Part& whole = geometry_.parts[part];
  std::vector<Vec2> all(3 * whole.triangle_count);
  for (const Chart& chart : charts_) {
    if (chart.part != part) continue;
    const Vec2 origin{1.0F * chart.left, 1.0F * chart.top};
    for (const std::uint32_t triangle : chart.triangles) {
      std::ranges::transform(in_chart(chart, triangle), &all[3 * (triangle - whole.first_triangle)],
                             [&](Vec2 corner) { return (origin + corner) / size_; });
    }
  }
  return all;
}

std::vector<std::uint32_t> Atlas::nearest_triangles(const Chart& chart) const {
  std::vector<std::uint32_t> owners(chart.width * chart.height, nobody);
  std::vector<float> distances(owners.size(), margin);
  for (const std::uint32_t triangle : chart.triangles) {
    const auto corners = in_chart(chart, triangle);
    const auto [left, right] = std::ranges::minmax({corners[0].x, corners[1].x, corners[2].x});
    const auto [top, bottom] = std::ranges::minmax({corners[0].y, corners[1].y, corners[2].y});
    for (int y = std::max<int>(top - margin, 0);
         y < std::min<int>(bottom + margin + 1, chart.height); ++y) {
      for (int x = std::max<int>(left - margin, 0);
           x < std::min<int>(right + margin + 1, chart.width); ++x) {
        const int place = y * chart.width + x;
        if (distances[place] < 1e-3F) continue;
        const Vec2 point{x + 0.5F, y + 0.5F};
        const float distance = length(blend(corners, nearest_weights(corners, point)) - point);
        if (distance < distances[place])
          std::tie(distances[place], owners[place]) = std::pair(distance, triangle);
      }
    }
  }
  return owners;
}

void Atlas::add_texel(const Chart& chart, std::uint32_t triangle, int x, int y, Texels& texels,
                      UvBatch& second_uv, RgbaBatch& colors) const {
  const auto& indices = geometry_.triangles[triangle].corners;
  const auto at_corners = [&](const auto& list, const auto& read) {
    return std::array{std::invoke(read, list[indices[0]]), std::invoke(read, list[indices[1]]),
                      std::invoke(read, list[indices[2]])};
  };
  const Vec3 weights = nearest_weights(in_chart(chart, triangle), {x + 0.5F, y + 0.5F});
  const auto positions = at_corners(geometry_.vertices, &Vertex::position);
  TexturePoints& points = texels.points;
  const std::size_t i = points.count++;
  const auto set_uv = [&](const std::array<Vec2, 3>& uvs, UvBatch& to) {
    const auto gradients = uv_gradients(positions[1] - positions[0], positions[2] - positions[0],
                                        uvs[1] - uvs[0], uvs[2] - uvs[0]);
    to.u[i] = blend(uvs, weights).x;
    to.v[i] = blend(uvs, weights).y;
    to.u_gradient.set(i, gradients[0]);
    to.v_gradient.set(i, gradients[1]);
  };
  set_uv(at_corners(geometry_.vertices, &Vertex::uv), points.uv);
  if (points.second_uv != nullptr)
    set_uv(at_corners(geometry_.second_uvs, std::identity()), second_uv);
  if (points.vertex_color != nullptr) {
    colors.rgb.set(i, blend(at_corners(geometry_.colors, std::identity()), weights));
  }
  const Vec3 normal = normalize(blend(at_corners(geometry_.vertices, &Vertex::normal), weights));
  const Vec3 tangent = tangent_near(cross(chart.axes.bitangent, normal), normal);
  texels.frames[i] = {tangent, cross(normal, tangent), normal};
  texels.places[i] = (chart.top + y) * size_ + chart.left + x;
  points.position.set(i, blend(positions, weights));
  points.normal.set(i, normal);
  points.step_x.set(i, tangent / texels_per_metre_);
  points.step_y.set(i, texels.frames[i].bitangent / texels_per_metre_);
}

void Atlas::for_each_batch(const std::function<void(const Texels&)>& paint,
                           const Progress& progress) const {
  const auto paint_chart = [&](std::size_t index) {
    const Chart& chart = charts_[index];
    const std::vector<std::uint32_t> owners = nearest_triangles(chart);
    parallel_runs(owners.size(), 64 * batch_size, [&](std::size_t begin, std::size_t end) {
      Texels texels{chart.part};
      UvBatch second_uv;
      RgbaBatch colors{};
      colors.alpha.fill(1);
      if (!geometry_.second_uvs.empty()) texels.points.second_uv = &second_uv;
      if (!geometry_.colors.empty()) texels.points.vertex_color = &colors;
      for (std::size_t i = begin; i < end; ++i) {
        if (owners[i] != nobody) {
          add_texel(chart, owners[i], i % chart.width, i / chart.width, texels, second_uv, colors);
        }
        if (texels.points.count == batch_size || (i + 1 == end && texels.points.count > 0)) {
          paint(texels);
          texels.points.count = 0;
        }
      }
    });
  };
  parallel_for(charts_.size(), paint_chart, progress);
}

}  // namespace trama::gltf_export
