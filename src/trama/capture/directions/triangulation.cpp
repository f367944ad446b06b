// Delaunay triangulation as the lower convex hull of points lifted onto a paraboloid, by Qhull.
#include "trama/capture/directions/triangulation.h"

#include <libqhull_r/qhull_ra.h>

#include <cstdio>
#include <memory>
#include <string>

#include "trama/core/platform/devices.h"
#include "trama/core/random.h"

namespace trama {
namespace {

/// The points on the paraboloid z = x^2 + y^2, whose lower hull is the triangulation, and one far
/// above them that keeps the hull solid when they all share a circle.
std::vector<coordT> lift(std::span<const Vec2> points) {
  // The nudge is far above rounding errors, and far below the spacing of real directions. It breaks
  // ties in the same way with any version of Qhull.
  const double nudge = 1e-3 / static_cast<double>(std::max<std::size_t>(points.size(), 100));
  std::vector<coordT> lifted;
  Vec2 sum;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double x = points[i].x;
    const double y = points[i].y;
    lifted.insert(lifted.end(), {x, y, x * x + y * y + nudge * Random(i).uniform()});
    sum = sum + points[i];
  }
  const Vec2 centre = sum / static_cast<float>(points.size());
  lifted.insert(lifted.end(), {centre.x, centre.y, 10});
  return lifted;
}

}  // namespace

std::vector<std::array<int, 3>> triangulate(std::span<const Vec2> points) {
  std::vector<std::array<int, 3>> triangles;
  if (points.size() < 3) return triangles;
  std::vector<coordT> lifted = lift(points);
  const int count = static_cast<int>(points.size());

  // Qhull explains flat input at length, to standard error unless it has a file.
  std::FILE* const messages = platform::open_null_stream();
  const auto state = std::make_unique<qhT>();
  qhT* const qh = state.get();
  qh_zero(qh, messages);
  std::string command = "qhull Qt Pp";
  if (qh_new_qhull(qh, 3, count + 1, lifted.data(), False, command.data(), nullptr, messages) ==
      0) {
    for (const facetT* facet = qh->facet_list; facet->next != nullptr; facet = facet->next) {
      std::array<int, 3> corners{};
      for (int k = 0; k < 3; ++k) {
        corners[k] = qh_pointid(qh, SETelemt_(facet->vertices, k, vertexT)->point);
      }
      std::ranges::sort(corners);
      if (facet->normal[2] >= 0 || corners[2] == count) continue;
      const Vec2 origin = points[corners[0]];
      const float area = cross(points[corners[1]] - origin, points[corners[2]] - origin);
      if (area < 0) std::swap(corners[1], corners[2]);
      if (std::abs(area) > 1e-7F) triangles.push_back(corners);
    }
  }
  qh_freeqhull(qh, False);
  int long_blocks = 0;
  int long_bytes = 0;
  qh_memfreeshort(qh, &long_blocks, &long_bytes);
  if (messages != nullptr) std::fclose(messages);
  std::ranges::sort(triangles);
  return triangles;
}

}  // namespace trama
