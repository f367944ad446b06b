// Rasterises an atlas's charts. Each texel in or near a triangle gets the nearest point of the
// surface, so that the margins repeat the charts' edges.
#include "trama/core/parallel.h"
#include "trama/export/gltf/atlas.h"

namespace trama::gltf_export {
namespace {

constexpr std::uint32_t no_triangle = ~0U;
/// A texel that is this near to a triangle, in texels, lies in it. No other triangle is tried.
constexpr float inside_distance = 1e-3F;
/// Keeps an edge without length from dividing by zero.
constexpr float min_squared_edge = 1e-20F;

/// The barycentric weights of the point of a triangle that is nearest to `point`.
Vec3 nearest_weights(const std::array<Vec2, 3>& corners, Vec2 point) {
  const auto [a, b, c] = corners;
  const Vec3 areas{cross(b - point, c - point), cross(c - point, a - point),
                   cross(a - point, b - point)};
  const Vec3 inside = areas / (areas.x + areas.y + areas.z);
  if (is_finite(inside) && min_component(inside) >= 0) return inside;
  Vec3 best{1, 0, 0};
  float min_squared_distance = std::numeric_limits<float>::max();
  for (int i = 0; i < 3; ++i) {
    const Vec2 edge = corners[(i + 1) % 3] - corners[i];
    const float along =
        saturate(dot(point - corners[i], edge) / std::max(dot(edge, edge), min_squared_edge));
    const Vec2 offset = corners[i] + edge * along - point;
    if (dot(offset, offset) >= min_squared_distance) continue;
    min_squared_distance = dot(offset, offset);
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

std::vector<std::uint32_t> Atlas::nearest_triangles(const Chart& chart) const {
  std::vector<std::uint32_t> owners(chart.width * chart.height, no_triangle);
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
        if (distances[place] < inside_distance) continue;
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
        if (owners[i] != no_triangle) {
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
