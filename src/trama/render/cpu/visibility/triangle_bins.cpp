// The binning stage of the rasteriser: projects every vertex, and appends each triangle to the bins
// of the buckets that its bounding box overlaps.
#include "trama/render/cpu/visibility/triangle_bins.h"

#include <atomic>

#include "trama/core/parallel.h"

namespace trama::cpu {
namespace {

/// Binning costs time for each triangle, and the BVH for each ray. They break even at about 0.8
/// triangles a pixel.
constexpr double max_triangles_per_pixel = 0.7;
/// How often the boxes of one run's triangles may cover the picture. Past it the BVH is faster,
/// since it never visits what is hidden.
constexpr std::size_t max_overdraw = 24;

/// In pixels.
struct Box {
  Vec2 low{endless, endless};
  Vec2 high{-endless, -endless};

  void add(Vec2 point) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
};

/// Where an edge passes behind the camera, its picture runs off to infinity (Blinn 1996).
Box box_around(const std::array<Projected, 3>& corners) {
  Box box;
  for (const Projected& a : corners) {
    if (!(a.w > 0)) continue;
    const Vec2 pixel = Vec2{a.x, a.y} * (1 / a.w);
    box.add(pixel);
    for (const Projected& b : corners) {
      if (b.w > 0) continue;
      box.add({std::copysign(endless, b.x - pixel.x * b.w),
               std::copysign(endless, b.y - pixel.y * b.w)});
    }
  }
  return box;
}

/// The first and last pixel within a range and the picture, with an allowance for rounding.
std::pair<int, int> pixels_within(float low, float high, int size) {
  constexpr float allowance = 0.02F;
  // Written so that a NaN gives no pixels.
  return {static_cast<int>(std::max(std::min<float>(size, low + 1 - allowance), 0.0F)),
          static_cast<int>(std::min<float>(std::max(0.0F, high + 1 + allowance), size)) - 1};
}

}  // namespace

bool TriangleBins::build(const CpuScene& prepared, const CameraRays& camera, Vec2 jitter) {
  const SceneSettings& settings = prepared.scene.settings;
  const std::size_t count = prepared.triangle_count;
  if (prepared.has_cutouts || count > max_triangles_per_pixel * settings.width * settings.height)
    return false;
  prepared_ = &prepared;
  project(camera, jitter);
  std::atomic<bool> is_light = true;
  parallel_for(runs_.size(), [&](std::size_t run) {
    if (!sort(run * count / runs_.size(), (run + 1) * count / runs_.size(), runs_[run]))
      is_light = false;
  });
  return is_light;
}

void TriangleBins::project(const CameraRays& camera, Vec2 jitter) {
  const bool is_parallel = camera.direction_dx == Vec3{};
  const Vec3 across = is_parallel ? camera.origin_dx : camera.direction_dx;
  const Vec3 down = is_parallel ? camera.origin_dy : camera.direction_dy;
  const Vec3 origin = camera.origin_at(jitter);
  const Vec3 forward =
      camera.direction + camera.direction_dx * jitter.x + camera.direction_dy * jitter.y;
  const float volume = dot(cross(across, down), forward);
  const Vec3 to_x = cross(down, forward) / volume;
  const Vec3 to_y = cross(forward, across) / volume;
  depth_axis_ = cross(across, down) / volume;
  facing_ = volume > 0 ? -1 : 1;

  const std::vector<Vertex>& vertices = prepared_->geometry().vertices;
  vertices_.resize(vertices.size());
  parallel_runs(vertices.size(), 4096, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Vec3 offset = vertices[i].position - origin;
      const float depth = dot(depth_axis_, offset);
      vertices_[i] = {dot(to_x, offset), dot(to_y, offset), is_parallel ? 1 : depth, depth};
    }
  });
}

bool TriangleBins::sort(std::size_t begin, std::size_t end, Bins& bins) const {
  const int width = prepared_->scene.settings.width;
  const int height = prepared_->scene.settings.height;
  const Buckets buckets(width, height);
  bins.resize(buckets.count());
  for (std::vector<Entry>& list : bins) list.clear();
  const std::span<const Triangle> triangles = prepared_->geometry().triangles;
  const std::span<const MaterialBinding> bindings = prepared_->bindings;
  std::size_t covered = 0;
  for (auto triangle = static_cast<std::uint32_t>(begin); triangle < end; ++triangle) {
    const std::array<Projected, 3> points = projected(triangles[triangle].corners);
    const MaterialBinding& binding = bindings[triangles[triangle].part];
    if (!binding.surface->double_sided && EdgePlanes(points).determinant * facing_ <= 0) continue;
    const Box box = box_around(points);
    const auto [left, right] = pixels_within(box.low.x, box.high.x, width);
    const auto [top, bottom] = pixels_within(box.low.y, box.high.y, height);
    if (left > right || top > bottom) continue;
    covered += static_cast<std::size_t>(right - left + 1) * (bottom - top + 1);
    if (covered > max_overdraw * width * height) return false;
    const auto packet = [](int pixel) {
      return static_cast<std::uint8_t>(std::clamp(pixel, 0, Buckets::side - 1) & -packet_side);
    };
    for (int y = top / Buckets::side * Buckets::side; y <= bottom; y += Buckets::side) {
      for (int x = left / Buckets::side * Buckets::side; x <= right; x += Buckets::side) {
        bins[buckets.at(x, y)].push_back({triangle, triangles[triangle].corners, packet(left - x),
                                          packet(right - x), packet(top - y), packet(bottom - y)});
      }
    }
  }
  return true;
}

}  // namespace trama::cpu
