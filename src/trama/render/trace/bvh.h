#pragma once

#include <memory>

#include "trama/render/trace/rays.h"
#include "trama/scene/geometry.h"

namespace trama {

/// Whether the rays of a packet go much the same way.
enum class Coherence { coherent, scattered };

/// Embree's bounding volume hierarchy over some triangles. Any number of threads may trace it.
class Bvh {
 public:
  /// Of the geometry's first `triangle_count` triangles. Throws RequestError if Embree fails.
  Bvh(std::shared_ptr<const Geometry> geometry, std::size_t triangle_count);
  ~Bvh();
  Bvh(const Bvh&) = delete;
  Bvh& operator=(const Bvh&) = delete;

  /// Records each ray's nearest hit, if it has one.
  void intersect(Rays& rays, LaneSet lanes, Coherence coherence) const;
  /// Makes `far` negative for each ray that meets anything.
  void occluded(Rays& rays, LaneSet lanes, Coherence coherence) const;

 private:
  struct Handles;
  std::shared_ptr<const Geometry> geometry_;
  std::unique_ptr<Handles> handles_;
};

}  // namespace trama
