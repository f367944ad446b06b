#pragma once

#include <memory>

#include "trama/render/cpu/rays.h"
#include "trama/scene/geometry.h"

namespace trama::cpu {

/// Whether the rays of a packet go much the same way.
enum class Coherence { coherent, scattered };

/// Finds where rays meet triangles, from any number of threads. All calls to Embree are behind it.
class Tracer {
 public:
  /// Of the geometry's first `triangle_count` triangles. Throws RequestError if Embree fails.
  Tracer(std::shared_ptr<const Geometry> geometry, std::size_t triangle_count);
  ~Tracer();
  Tracer(const Tracer&) = delete;
  Tracer& operator=(const Tracer&) = delete;

  std::size_t triangle_count() const { return triangle_count_; }

  /// Records each ray's nearest hit, if it has one.
  void find_nearest(Rays& rays, LaneSet lanes, Coherence coherence) const;
  /// Makes `far` negative for each ray that meets anything.
  void find_any(Rays& rays, LaneSet lanes, Coherence coherence) const;

 private:
  struct Handles;
  std::shared_ptr<const Geometry> geometry_;
  std::size_t triangle_count_;
  std::unique_ptr<Handles> handles_;
};

/// A binary tree of boxes around triangles, for a tracer of one's own. It is at most 64 deep.
struct BoxTree {
  struct Node {
    Bounds bounds;
    /// A leaf's first entry in `triangles`, or the first of two consecutive children.
    std::uint32_t first = 0;
    /// 0 unless it is a leaf.
    std::uint32_t triangle_count = 0;
  };
  /// The root is the first.
  std::vector<Node> nodes;
  std::vector<std::uint32_t> triangles;
};

/// Over the geometry's first `triangle_count` triangles, of which there must be some.
BoxTree build_box_tree(const Geometry& geometry, std::size_t triangle_count);

}  // namespace trama::cpu
