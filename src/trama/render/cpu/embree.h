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

}  // namespace trama::cpu
