#pragma once

#include <optional>

#include "trama/render/cpu/buckets.h"
#include "trama/render/cpu/cpu_scene.h"
#include "trama/render/sampling/sample_plan.h"

namespace trama::cpu {

/// A point as the camera sees it. It lies on the ray of the pixel (x / w, y / w).
struct Projected {
  float x;
  float y;
  float w;
  /// How far along that ray, in lengths of its direction as CameraRays gives it.
  float depth;
};

/// For each bucket, the triangles that its camera rays can meet: a perspective grid (Hunt and Mark
/// 2008). It is made anew for each sample.
class TriangleBins {
 public:
  struct Entry {
    std::uint32_t triangle;
    /// A copy of the triangle's, which saves a wait for memory.
    std::array<std::uint32_t, 3> corners;
    /// Within the bucket, the first pixels of the first and last packets that it can reach.
    std::uint8_t left;
    std::uint8_t right;
    std::uint8_t top;
    std::uint8_t bottom;
  };
  /// One for each bucket.
  using Bins = std::vector<std::vector<Entry>>;

  /// Returns false where the BVH is better: with cut-outs, with about as many triangles as pixels,
  /// or with very many of them behind each other. The scene must outlive the bins' use.
  bool build(const CpuScene& prepared, const CameraRays& camera, Vec2 jitter);

  /// Each run of triangles has its own bins, so that threads can fill them. Backs of one-sided
  /// surfaces are left out.
  std::span<const Bins> runs() const { return runs_; }
  std::array<Projected, 3> projected(const std::array<std::uint32_t, 3>& corners) const {
    return {vertices_[corners[0]], vertices_[corners[1]], vertices_[corners[2]]};
  }
  /// Its dot product with a ray's direction is the depth that the ray gains in a metre.
  Vec3 depth_axis() const { return depth_axis_; }

 private:
  void project(const CameraRays& camera, Vec2 jitter);
  /// Returns false if the triangles cover the picture too often.
  bool sort(std::size_t begin, std::size_t end, Bins& bins) const;

  const CpuScene* prepared_ = nullptr;
  /// Pixel (0, 0) is where the first pixel's ray of this sample goes.
  std::vector<Projected> vertices_;
  Vec3 depth_axis_;
  /// The sign of the determinant of a triangle that faces the camera.
  float facing_ = 1;

  std::array<Bins, 8> runs_;
};

/// A triangle's edges as planes through the camera: at the pixel (x, y), the weight of corner k is
/// in proportion to dot(edges[k], (x, y, 1)).
///
/// Products of floats are exact as doubles. So two triangles get exactly opposite planes for the
/// edge that they share, and no ray slips between them.
struct EdgePlanes {
  std::array<std::array<double, 3>, 3> edges{};
  double determinant = 0;

  explicit EdgePlanes(const std::array<Projected, 3>& corners) {
    const auto plane = [](const Projected& a, const Projected& b) {
      return std::array{double{a.y} * b.w - double{a.w} * b.y,
                        double{a.w} * b.x - double{a.x} * b.w,
                        double{a.x} * b.y - double{a.y} * b.x};
    };
    const auto& [a, b, c] = corners;
    edges = {plane(b, c), plane(c, a), plane(a, b)};
    determinant = edges[0][0] * a.x + edges[0][1] * a.y + edges[0][2] * a.w;
  }
};

}  // namespace trama::cpu
