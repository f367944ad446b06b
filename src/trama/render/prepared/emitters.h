#pragma once

#include <vector>

#include "trama/scene/scene.h"

namespace trama {

/// The triangles that glow evenly, for paths to aim at. Those whose glow is textured, masked or cut
/// out are left for paths to find by chance.
class Emitters {
 public:
  Emitters() = default;
  explicit Emitters(const Scene& scene);

  bool empty() const { return triangles_.empty(); }

  struct Point {
    Vec3 position;
    /// Of the triangle. It glows to both sides.
    Vec3 normal;
    std::uint32_t part = 0;
  };
  /// Draws a point in proportion to its light, from three numbers in [0, 1).
  Point sample(const Geometry& geometry, Vec3 random) const;

  /// The density of sample() by area, on a part.
  float area_pdf(std::uint32_t part) const { return empty() ? 0 : pdfs_[part]; }

 private:
  std::vector<std::uint32_t> triangles_;
  /// The power of each triangle and all before it.
  std::vector<double> powers_;
  std::vector<float> pdfs_;
};

}  // namespace trama
