#pragma once

#include <functional>

#include "trama/core/progress.h"
#include "trama/scene/geometry.h"
#include "trama/texture/mapping.h"

namespace trama::gltf_export {

/// A texture atlas: it gives each triangle of some parts a place of its own in one square image. It
/// does not depend on their texture coordinates, which may repeat or be missing.
class Atlas {
 public:
  /// Throws LimitError if the parts fall into more pieces than the image has room for.
  Atlas(const Geometry& geometry, const std::vector<std::uint32_t>& parts, int size);

  int size() const { return size_; }
  const std::vector<std::uint32_t>& parts() const { return parts_; }
  /// For each corner of each of the part's triangles, in 0...1.
  std::vector<Vec2> corners(std::uint32_t part) const;

  /// A batch of texels, with the points of the surface that they stand for.
  struct Texels {
    std::uint32_t part = 0;
    TexturePoints points;
    /// Each is y * size + x.
    std::array<std::uint32_t, batch_size> places{};
    /// The direction of +u and of -v in the image, with the point's normal.
    std::array<Frame, batch_size> frames;
  };

  /// Calls `paint`, on all threads, for every texel in or just outside a triangle.
  void for_each_batch(const std::function<void(const Texels&)>& paint,
                      const Progress& progress) const;

 private:
  /// The texels around a chart that repeat its edge. A wider margin keeps neighbours out of more
  /// mipmap levels in a viewer, and leaves less room for the charts.
  static constexpr int margin = 3;

  /// Connected triangles that face the same way along an axis, projected along that axis.
  struct Chart {
    std::uint32_t part = 0;
    std::vector<std::uint32_t> triangles;
    Frame axes;
    Bounds bounds;
    /// Its box in the image, margins included.
    int left = 0;
    int top = 0;
    int width = 0;
    int height = 0;
  };

  void add_charts(std::uint32_t part);
  /// Places all charts at the present scale. Returns false if they do not fit. `last_area` holds
  /// the total area of their boxes from one attempt to the next.
  bool pack(std::int64_t& last_area);
  /// A triangle's corners, in texels from the top left of its chart's box.
  std::array<Vec2, 3> in_chart(const Chart& chart, std::uint32_t triangle) const;
  /// For each texel of the chart's box, the nearest triangle within the margin, if there is one.
  std::vector<std::uint32_t> nearest_triangles(const Chart& chart) const;
  void add_texel(const Chart& chart, std::uint32_t triangle, int x, int y, Texels& texels,
                 UvBatch& second_uv, RgbaBatch& colors) const;

  const Geometry& geometry_;
  std::vector<std::uint32_t> parts_;
  int size_;
  float texels_per_metre_ = 0;
  std::vector<Chart> charts_;
};

}  // namespace trama::gltf_export
