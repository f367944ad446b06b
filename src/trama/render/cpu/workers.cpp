#include "trama/render/cpu/workers.h"

#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace trama::cpu {
namespace {

#ifdef __SSE__
class FlushDenormals {
 public:
  FlushDenormals() { _mm_setcsr(before_ | flush_results | flush_inputs); }
  ~FlushDenormals() { _mm_setcsr(before_); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

 private:
  static constexpr unsigned flush_results = 0x8000;
  static constexpr unsigned flush_inputs = 0x0040;
  unsigned before_ = _mm_getcsr();
};
#else
struct FlushDenormals {};
#endif

}  // namespace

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
        [[maybe_unused]] const FlushDenormals flush;
        std::unique_ptr<Worker>& worker = workers_[thread_index()];
        if (!worker) worker = std::make_unique<Worker>();
        body(*worker, i);
      },
      progress);
}

}  // namespace trama::cpu
