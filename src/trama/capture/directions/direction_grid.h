#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "trama/capture/directions/direction.h"

namespace trama {

/// The three measured directions around a direction, and their weights, which sum to 1.
struct DirectionBlend {
  std::array<std::uint16_t, 3> index;
  std::array<float, 3> weight;
};

/// A region of the disc over which three directions are blended.
struct DirectionTriangle {
  std::array<std::uint16_t, 3> index;
  /// The inverse of the triangle's matrix: at (x, y), weight k is dot(inverse[k], (x, y, 1)), and
  /// the third is the rest.
  std::array<Vec3, 2> inverse;
  /// The sign that the third weight has within the region. It is -1 for a wedge outside the
  /// measured directions, whose third corner is their centre and takes no part in the blend.
  float third_sign;
};

/// A DirectionTriangle as three rows of four words, for SIMD code.
struct alignas(16) PackedTriangle {
  struct Row {
    Vec3 numbers;
    std::int32_t index;
  };
  /// The two rows of the inverse, and then the corners' cosines. The third index is complemented
  /// for a wedge.
  std::array<Row, 3> rows;
};

/// Barycentric interpolation between measured directions, continuous over the whole hemisphere.
/// They are projected stereographically to the unit disc and triangulated; a uniform grid lists the
/// triangles that touch each of its cells. Any directions will do: one, an arc, a ring or a dome.
class DirectionGrid {
 public:
  explicit DirectionGrid(const std::vector<Direction>& directions);

  static Vec2 project(Vec3 direction) {
    return Vec2{direction.x, direction.y} / (1 + std::max(direction.z, 0.0F));
  }

  /// `direction` is a unit vector in the sample's frame. Beyond the outermost measured directions
  /// it gets the blend of the point where its line to their centre meets them.
  DirectionBlend blend(Vec3 direction) const;

  /// How much of a blend's value a light keeps: 1 among the measured directions, and falling with
  /// its cosine beyond them, to 0 at the horizon.
  float light_fade(Vec3 light, const DirectionBlend& blend) const;

  /// The triangle that holds a projected direction.
  const DirectionTriangle& find(Vec2 point) const;

  /// A finer grid over -1...1, in rows of rising y, with the triangle that holds each cell's
  /// middle. A larger one would guess right more often, but take more of the cache than its 32 kB.
  static constexpr int guess_side = 128;
  std::span<const std::uint16_t> guesses() const { return guesses_; }
  /// The triangle that holds the middle of the point's cell, and so most likely the point too.
  /// Any point, even NaN, gives a valid triangle.
  const PackedTriangle& guess(Vec2 point) const {
    const auto along = [](float place) {
      return place > -1 ? static_cast<int>(std::min(place + 1, 1.999F) * guess_side / 2) : 0;
    };
    return packed_[guesses_[along(point.y) * guess_side + along(point.x)]];
  }
  /// In the order of triangles().
  std::span<const PackedTriangle> packed() const { return packed_; }

  /// The cosine of theta, for each measured direction.
  std::span<const float> cosines() const { return cosines_; }
  std::span<const DirectionTriangle> triangles() const { return triangles_; }
  /// The grid spans -1...1 with this many cells a side, in rows of rising y.
  int side() const { return side_; }
  /// Cell c lists cell_triangles() from cell_offsets()[c] up to cell_offsets()[c + 1].
  std::span<const std::uint32_t> cell_offsets() const { return cell_offsets_; }
  std::span<const std::uint32_t> cell_triangles() const { return cell_triangles_; }

 private:
  int cell_along(float coordinate) const;
  void fill_cells(std::span<const Vec2> points);
  void fill_guesses();

  std::vector<float> cosines_;
  std::vector<DirectionTriangle> triangles_;
  int side_ = 1;
  std::vector<std::uint32_t> cell_offsets_;
  std::vector<std::uint32_t> cell_triangles_;
  std::vector<std::uint16_t> guesses_;
  std::vector<PackedTriangle> packed_;
};

}  // namespace trama
