#pragma once

#include <memory>
#include <vector>

#include "trama/core/parallel.h"
#include "trama/render/cpu/integrators/path_tracer.h"
#include "trama/render/cpu/integrators/preview.h"
#include "trama/render/cpu/visibility/rasteriser.h"

namespace trama::cpu {

/// What one thread traces with.
struct Worker {
  /// Sets `result` to the light along the camera rays in `batch`, by the scene's integrator. The
  /// colour is multiplied by the alpha.
  void trace_camera_rays();

  TraceContext context;
  PreviewIntegrator preview{context};
  PathTracer path_tracer{context};
  Rasteriser rasteriser;
  RayBatch batch;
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
