// Lays out a texture atlas. Triangles are grouped into charts by box projection, and the charts are
// packed by stb_rect_pack's skyline algorithm, at a scale that shrinks until they fit.
#include "trama/export/gltf/atlas.h"

#include <map>
#include <numeric>
#include <utility>

#include "trama/core/bytes.h"
#include "trama/core/error.h"
#include "trama/export/gltf/coordinates.h"

#define STBRP_STATIC
#define STB_RECT_PACK_IMPLEMENTATION
#include <stb/stb_rect_pack.h>

namespace trama::gltf_export {
namespace {

/// The scale shrinks by this factor after each attempt at packing. A factor nearer to 1 wastes less
/// of the image, and needs more attempts.
constexpr float shrink_factor = 0.97F;
/// By then the scale is a ten-thousandth of the first, so it is the margins that do not fit.
constexpr int max_attempts = 300;

/// The side of a cube that a normal faces most: 2 * axis, and 1 more on the negative side.
int side_of(Vec3 normal) {
  const Vec3 size = max(normal, -normal);
  const int axis = size.x > std::max(size.y, size.z) ? 0 : size.y > size.z ? 1 : 2;
  return 2 * axis + (normal[axis] < 0);
}

/// Places the boxes in a square, one after another. Returns false if one does not fit.
bool pack_in_order(std::vector<stbrp_rect>& boxes, int side) {
  // With fewer nodes than columns, the packer would round the widths up.
  std::vector<stbrp_node> nodes(side);
  stbrp_context packer;
  stbrp_init_target(&packer, side, side, nodes.data(), side);
  // Given several boxes at once, the packer would put them in an order of its own.
  return std::ranges::all_of(
      boxes, [&](stbrp_rect& box) { return stbrp_pack_rects(&packer, &box, 1) != 0; });
}

/// Tries the tallest boxes first, then the widest, and then the largest. The packer is greedy, so
/// a few large boxes can fit in one order and not in another.
bool pack_in_some_order(std::vector<stbrp_rect>& boxes, int side) {
  const auto pack_by = [&](std::int64_t (*measure)(const stbrp_rect&)) {
    std::ranges::stable_sort(boxes, std::greater(), measure);
    return pack_in_order(boxes, side);
  };
  return pack_by([](const stbrp_rect& box) { return std::int64_t{box.h}; }) ||
         pack_by([](const stbrp_rect& box) { return std::int64_t{box.w}; }) ||
         pack_by([](const stbrp_rect& box) { return std::int64_t{box.w} * box.h; });
}

}  // namespace

Atlas::Atlas(const Geometry& geometry, const std::vector<std::uint32_t>& parts, int size)
    : geometry_(geometry), parts_(parts), size_(size) {
  for (const std::uint32_t part : parts) add_charts(part);
  // At the first scale, the charts' boxes would fill the image exactly. The area must not be 0.
  double area = 1e-30;
  for (const Chart& chart : charts_) area += double{chart.bounds.size().x} * chart.bounds.size().y;
  texels_per_metre_ = size / std::sqrt(area);
  std::int64_t last_area = -1;
  for (int attempt = 0; !pack(last_area); ++attempt, texels_per_metre_ *= shrink_factor) {
    if (attempt == max_attempts) {
      throw LimitError("",
                       "the parts with decals, masks, bump or procedural textures fall into " +
                           format_count(charts_.size()) + " pieces, too many for one image",
                       "Raise --texture-size");
    }
  }
}

void Atlas::add_charts(std::uint32_t part) {
  const auto triangles = triangles_of(geometry_, geometry_.parts[part]);
  // Union-find joins the triangles that share a vertex and face the same side of a cube.
  std::vector<std::uint32_t> parents(triangles.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root_of = [&](std::uint32_t i) {
    while (parents[i] != i) i = parents[i] = parents[parents[i]];
    return i;
  };
  const auto side = [&](std::uint32_t i) { return side_of(face_normal(geometry_, triangles[i])); };
  std::map<std::pair<std::uint32_t, int>, std::uint32_t> first_at_vertex;
  for (std::uint32_t i = 0; i < triangles.size(); ++i) {
    for (const std::uint32_t vertex : triangles[i].corners) {
      const std::uint32_t other = first_at_vertex.try_emplace({vertex, side(i)}, i).first->second;
      parents[root_of(i)] = root_of(other);
    }
  }
  std::map<std::uint32_t, Chart> charts;
  for (std::uint32_t i = 0; i < triangles.size(); ++i) {
    Chart& chart = charts[root_of(i)];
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
  for (auto& [root, chart] : charts) charts_.push_back(std::move(chart));
}

bool Atlas::pack(std::int64_t& last_area) {
  std::vector<stbrp_rect> boxes;
  boxes.reserve(charts_.size());
  std::int64_t area = 0;
  for (Chart& chart : charts_) {
    const Vec3 texels = min(chart.bounds.size() * texels_per_metre_, grey(size_));
    chart.width = std::ceil(texels.x) + 2 * margin;
    chart.height = std::ceil(texels.y) + 2 * margin;
    boxes.push_back({.id = static_cast<int>(boxes.size()), .w = chart.width, .h = chart.height});
    area += std::int64_t{chart.width} * chart.height;
  }
  // Boxes only shrink, so the same area means the same boxes that did not fit before.
  if (std::exchange(last_area, area) == area || area > std::int64_t{size_} * size_) return false;
  if (!pack_in_some_order(boxes, size_)) return false;
  for (const stbrp_rect& box : boxes) {
    charts_[box.id].left = box.x;
    charts_[box.id].top = box.y;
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

}  // namespace trama::gltf_export
