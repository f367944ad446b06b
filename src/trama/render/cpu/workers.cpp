#include "trama/render/cpu/workers.h"

#include "trama/core/platform/denormals.h"

namespace trama::cpu {

void Worker::trace_camera_rays() {
  result.rgb.fill({});
  result.alpha.fill(1);
  if (context.prepared->scene.settings.path_tracing) {
    path_tracer.trace(batch, result);
  } else {
    preview.trace(batch, result);
  }
}

void Workers::for_each(std::size_t count, const std::function<void(Worker&, std::size_t)>& body,
                       const Progress& progress) {
  workers_.resize(std::max<std::size_t>(workers_.size(), thread_count()));
  parallel_for(
      count,
      [&](std::size_t i) {
        const platform::FlushDenormals flush;
        std::unique_ptr<Worker>& worker = workers_[thread_index()];
        if (!worker) worker = std::make_unique<Worker>();
        body(*worker, i);
      },
      progress);
}

}  // namespace trama::cpu
