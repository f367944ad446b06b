// Rasterises one bucket's triangles into a depth buffer, which gives the first hits of its camera
// rays without a BVH. Edge functions are in homogeneous coordinates (Olano and Greer 1997), so a
// triangle that reaches behind the camera needs no clipping. A packet of 4 x 4 pixels is tested at
// once.
#include "trama/render/cpu/visibility/rasteriser.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trama/render/cpu/visibility/rasteriser.cpp"
#include <hwy/foreach_target.h>

#include "trama/render/cpu/visibility/rays-inl.h"

HWY_BEFORE_NAMESPACE();
namespace trama::HWY_NAMESPACE {

void clear_hits(cpu::Rasteriser& hits) {
  for (auto& row : hits.packets) {
    for (cpu::Rasteriser::Packet& packet : row) {
      for (std::size_t i = 0; i < packet_size; i += lane_count) {
        store(endless, &packet.depth[i]);
        store(ints(no_hit), &packet.triangle[i]);
      }
    }
  }
}

void run_tests(cpu::Rasteriser& hits, std::size_t count) {
  static constexpr cpu::IntBatch columns = cpu::lane_table(cpu::lane_x);
  static constexpr cpu::IntBatch rows = cpu::lane_table(cpu::lane_y);

  for (const cpu::Rasteriser::Test& test : std::span(hits.tests).first(count)) {
    const auto& [edges, depths, triangle] = hits.setups[test.setup];
    cpu::Rasteriser::Packet& packet =
        hits.packets[test.y / cpu::packet_side][test.x / cpu::packet_side];
    for (std::size_t i = 0; i < packet_size; i += lane_count) {
      const Float x = to_float(load(&columns[i])) + static_cast<float>(test.x);
      const Float y = to_float(load(&rows[i])) + static_cast<float>(test.y);
      const auto weight = [&](Vec3 plane) HWY_ATTR {
        return mul_add(plane.x, x, mul_add(plane.y, y, plane.z));
      };
      const Float3 raw{weight(edges[0]), weight(edges[1]), weight(edges[2])};
      const Float3 weights = raw * reciprocal(raw.x + raw.y + raw.z);
      const Float depth = dot(weights, broadcast(depths));
      const Float nearest = load(&packet.depth[i]);
      const Mask is_nearer =
          (min(min(raw.x, raw.y), raw.z) >= 0.0F) & (depth > 0.0F) & (depth < nearest);
      store(select(is_nearer, depth, nearest), &packet.depth[i]);
      store(select(is_nearer, weights.y, load(&packet.weight1[i])), &packet.weight1[i]);
      store(select(is_nearer, weights.z, load(&packet.weight2[i])), &packet.weight2[i]);
      store(select(is_nearer, ints(triangle), load(&packet.triangle[i])), &packet.triangle[i]);
    }
  }
}

void copy_hits(const cpu::Rasteriser& hits, int left, int top, Rays& rays) {
  for (std::size_t first = 0; first < batch_size; first += lane_count) {
    const auto& from = hits.packets[(top + cpu::lane_y(first)) / cpu::packet_side]
                                   [(left + cpu::lane_x(first)) / cpu::packet_side];
    RayPacket& to = rays.packet(first);
    const std::size_t i = first % packet_size;
    const Float per_depth = reciprocal(dot(load(to.direction, i), broadcast(hits.depth_axis)));
    store(min(load(&from.depth[i]) * per_depth, endless), &to.far[i]);
    store(load(&from.weight1[i]), &to.weight1[i]);
    store(load(&from.weight2[i]), &to.weight2[i]);
    store(load(&from.triangle[i]), &to.triangle[i]);
  }
}

}  // namespace trama::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace trama {

HWY_EXPORT(clear_hits);
HWY_EXPORT(run_tests);
HWY_EXPORT(copy_hits);

namespace {

/// Measures the triangle from the bucket's corner, where the numbers are small enough for floats.
void set_up_triangle(const cpu::TriangleBins& bins, const cpu::TriangleBins::Entry& entry,
                     double left, double top, cpu::Rasteriser::TriangleSetup& to) {
  const auto moved = [&](const cpu::Projected& point) {
    return cpu::Projected{static_cast<float>(point.x - left * point.w),
                          static_cast<float>(point.y - top * point.w), point.w};
  };
  const auto [a, b, c] = bins.projected(entry.corners);
  const cpu::EdgePlanes planes({moved(a), moved(b), moved(c)});
  const double sign = std::copysign(1.0, planes.determinant);
  HWY_UNROLL(3)
  for (int k = 0; k < 3; ++k) {
    const auto& [x, y, w] = planes.edges[k];
    to.edges[k] = {static_cast<float>(x * sign), static_cast<float>(y * sign),
                   static_cast<float>(w * sign)};
  }
  to.depths = {a.depth, b.depth, c.depth};
  to.triangle = static_cast<std::int32_t>(entry.triangle);
}

/// Whether the bucket, with one more pixel on every side, is wholly outside an edge.
bool misses_bucket(const cpu::Rasteriser::TriangleSetup& triangle) {
  const auto inmost = [](float slope) { return slope > 0 ? cpu::Buckets::side : -1.0F; };
  return std::ranges::any_of(triangle.edges, [&](Vec3 edge) {
    return dot(edge, {inmost(edge.x), inmost(edge.y), 1}) < 0;
  });
}

}  // namespace

void cpu::Rasteriser::rasterise(const TriangleBins& bins, const Buckets& buckets,
                                std::size_t bucket, SimdTarget simd) {
  const double left = buckets.left(bucket);
  const double top = buckets.top(bucket);
  depth_axis = bins.depth_axis();
  TRAMA_DISPATCH(clear_hits, simd)(*this);
  std::uint16_t next = 0;
  std::size_t count = 0;
  for (const TriangleBins::Bins& run : bins.runs()) {
    for (const TriangleBins::Entry& entry : run[bucket]) {
      if (next == setups.size() || count + std::size_t{across} * across > tests.size()) {
        TRAMA_DISPATCH(run_tests, simd)(*this, count);
        count = next = 0;
      }
      set_up_triangle(bins, entry, left, top, setups[next]);
      // Testing the whole bucket first pays only for a triangle that spans several packets.
      const bool is_large = entry.right - entry.left + entry.bottom - entry.top > 4 * packet_side;
      if (is_large && misses_bucket(setups[next])) continue;
      for (std::uint16_t y = entry.top; y <= entry.bottom; y += packet_side) {
        for (std::uint16_t x = entry.left; x <= entry.right; x += packet_side)
          tests[count++] = {next, x, y};
      }
      ++next;
    }
  }
  TRAMA_DISPATCH(run_tests, simd)(*this, count);
}

void cpu::Rasteriser::copy_hits(RayBatch& batch, int x, int y, SimdTarget simd) const {
  TRAMA_DISPATCH(copy_hits, simd)(*this, x % Buckets::side, y % Buckets::side, batch.rays);
  batch.is_traced = true;
}

}  // namespace trama
#endif
