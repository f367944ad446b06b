#pragma once

#include <memory>
#include <vector>

#include "trama/core/parallel.h"
#include "trama/render/cpu/integrator.h"
#include "trama/render/cpu/tile_hits.h"

namespace trama::cpu {

/// What one thread traces with.
struct Worker {
  Integrator integrator;
  TileHits tile_hits;
  Beam beam;
  RgbaBatch result{};
};

/// A Worker for each thread, kept from one loop to the next.
class Workers {
 public:
  /// As parallel_for(). Denormal numbers, which are slow, count as zero within `body`.
  void for_each(std::size_t count, const std::function<void(Worker&, std::size_t)>& body,
                const Progress& progress);

 private:
  std::vector<std::unique_ptr<Worker>> workers_;
};

}  // namespace trama::cpu
