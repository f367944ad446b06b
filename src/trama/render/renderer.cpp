#include "trama/render/renderer.h"

#include "trama/core/platform/devices.h"
#include "trama/render/device_choice.h"
#include "trama/render/gpus.h"
#include "trama/render/sampling/sample_plan.h"

namespace trama {

std::unique_ptr<Renderer> make_renderer(const RendererOptions& options) {
  const bool is_automatic = options.device == Device::automatic;
  const bool lacks_gpu = is_automatic && !platform::may_have_gpu();
  if (options.device == Device::cpu || (lacks_gpu && !options.tells_of_no_gpu)) {
    return make_cpu_renderer(options.simd);
  }
  const auto make_gpu = [&] {
    if (lacks_gpu) throw GpuError("this machine shows no GPU");
    return make_gpu_renderer(!is_automatic);
  };
  return with_cpu_in_reserve(make_gpu, options);
}

Image render(Renderer& renderer, const Scene& scene, const Progress& progress) {
  renderer.set_scene(scene, progress.part(0, 0, "preparing"));
  const double count = finished_sample_count(scene.settings);
  for (int i = 0; i < count; ++i) {
    renderer.add_sample(progress.part(i / count, (i + 1) / count, "rendering"));
  }
  return renderer.image();
}

Image render(const Scene& scene, const Progress& progress) {
  return render(*make_renderer(), scene, progress);
}

}  // namespace trama
