#include "trama/render/renderer.h"

#include "trama/core/error.h"
#include "trama/render/cpu/cpu_renderer.h"
#include "trama/render/sample_plan.h"

namespace trama {

std::unique_ptr<Renderer> make_renderer(const RendererOptions& options) {
  if (options.device == Device::gpu) {
    throw RequestError("", "this build of trama has no GPU renderer", "Use --device cpu");
  }
  return std::make_unique<cpu::CpuRenderer>(options.simd);
}

Image render(Renderer& renderer, const Scene& scene, const Progress& progress) {
  renderer.set_scene(scene, progress.part(0, 0, "Preparing"));
  const double count = finished_sample_count(scene.settings);
  for (int i = 0; i < count; ++i) {
    renderer.add_sample(progress.part(i / count, (i + 1) / count, "Rendering"));
  }
  return renderer.image();
}

Image render(const Scene& scene, const Progress& progress) {
  return render(*make_renderer(), scene, progress);
}

}  // namespace trama
