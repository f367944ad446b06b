// Converts between heights and normals. Heights give normals by central differences. Normals give
// heights by weighted least squares on the slopes between neighbours, which is a Poisson equation
// (grid_solver.h).

#include "trama/material/relief/height_fields.h"

#include <numeric>

#include "trama/material/relief/grid_solver.h"
#include "trama/material/relief/relief_data.h"

namespace trama {
namespace {

/// The mean absolute difference between lines `a` and `b`: columns if `vertical`, else rows.
double line_difference(const Image& map, int a, int b, bool vertical) {
  const int count = vertical ? map.height() : map.width();
  double sum = 0;
  for (int i = 0; i < count; ++i) {
    for (int c = 0; c < map.channels(); ++c) {
      sum += std::abs(vertical ? map.at(a, i, c) - map.at(b, i, c)
                               : map.at(i, a, c) - map.at(i, b, c));
    }
  }
  return sum / count;
}

/// The slope of the plane that fits the normals best.
Vec2 mean_slope(const Image& normals, const Image* confidence) {
  std::array<double, 3> sums{0, 0, 1e-9};
  for (std::size_t i = 0; i < normals.pixel_count(); ++i) {
    const float* normal = &normals.values()[3 * i];
    const float weight = normal[2] * (confidence == nullptr ? 1 : confidence->values()[i]);
    for (int axis = 0; axis < 3; ++axis) sums[axis] += weight * normal[axis];
  }
  return {static_cast<float>(-sums[0] / sums[2]), static_cast<float>(-sums[1] / sums[2])};
}

}  // namespace

bool edges_meet(const Image& map) {
  for (const bool vertical : {true, false}) {
    const int size = vertical ? map.width() : map.height();
    std::vector<double> inside{0};
    for (int i = 1; i < size; ++i) inside.push_back(line_difference(map, i - 1, i, vertical));
    // A weave has busy and quiet lines, and its edge may be one of the busiest. So the edge is
    // compared with the 95th percentile, with a margin.
    constexpr double margin = 1.3;
    std::ranges::sort(inside);
    if (line_difference(map, 0, size - 1, vertical) >
        margin * inside[inside.size() * 19 / 20] + 1e-9)
      return false;
  }
  return true;
}

Image normals_of_heights(const Image& heights, bool periodic) {
  const int width = heights.width();
  const int height = heights.height();
  const auto at = [&](int x, int y) { return height_at(heights, x, y, periodic); };
  const auto per_span = [&](int i, int size) {
    return periodic || (i > 0 && i + 1 < size) ? width / 2.0F : 1.0F * width;
  };
  Image normals(width, height);
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const float across = at(x + 1, y) - at(x - 1, y);
      const float up = at(x, y - 1) - at(x, y + 1);
      normals.set_rgb(x, y,
                      normal_of_slope({across * per_span(x, width), up * per_span(y, height)}));
    }
  }
  return normals;
}

Image steepened(Image normals, float factor) {
  for (int y = 0; y < normals.height(); ++y) {
    for (int x = 0; x < normals.width(); ++x)
      normals.set_rgb(x, y, normalize(normals.rgb(x, y) * Vec3{factor, factor, 1}));
  }
  return normals;
}

Image heights_of_normals(const Image& normals, const IntegrationOptions& options) {
  const int width = normals.width();
  const int height = normals.height();
  GridSystem system(width, height);
  std::vector<double> loads(normals.pixel_count());
  const Vec2 tilt = mean_slope(normals, options.confidence);
  // One equation between each two neighbours, with the normal halfway between theirs.
  const auto link = [&](int x, int y, int axis) {
    const int x2 = axis == 0 ? (x + 1) % width : x;
    const int y2 = axis == 1 ? (y + 1) % height : y;
    if ((x2 == x && y2 == y) || (!options.periodic && x2 + y2 < x + y)) return 0.0F;
    const Vec3 normal = normalize(normals.rgb(x, y) + normals.rgb(x2, y2));
    const Image* trust = options.confidence;
    // Texels without data keep a weak link, so that the heights span them smoothly.
    constexpr float min_confidence = 1e-3F;
    const float weight =
        trust == nullptr ? 1
                         : std::max(std::min(trust->at(x, y), trust->at(x2, y2)), min_confidence);
    // Limits a slope to about 10, and keeps a vertical wall from cutting the link.
    constexpr float min_normal_z = 0.1F;
    const float z = std::max(normal.z, min_normal_z);
    const float pull = weight * z * (axis == 0 ? -normal.x - z * tilt.x : normal.y + z * tilt.y);
    loads[static_cast<std::size_t>(y) * width + x] -= pull;
    loads[static_cast<std::size_t>(y2) * width + x2] += pull;
    return weight * z * z;
  };
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      const std::size_t i = static_cast<std::size_t>(y) * width + x;
      system.right[i] = link(x, y, 0);
      system.down[i] = link(x, y, 1);
      // A pull towards zero that is just enough to fix the constant of integration.
      constexpr float total_pull = 1e-4F;
      system.own[i] = total_pull / normals.pixel_count();
      if (options.anchors == nullptr) continue;
      system.own[i] += options.anchor_weights->at(x, y);
      loads[i] += options.anchor_weights->at(x, y) * options.anchors->at(x, y) * width;
    }
  }
  const std::vector<double> solution = solve(system, std::move(loads), options.progress);
  const double mean = options.anchors != nullptr
                          ? 0
                          : std::reduce(solution.begin(), solution.end()) / solution.size();
  Image heights(width, height, 1);
  std::ranges::transform(solution, heights.values().begin(),
                         [&](double z) { return static_cast<float>((z - mean) / width); });
  return heights;
}

}  // namespace trama
