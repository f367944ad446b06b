// What stands for gpu/ in a build without TRAMA_GPU.
#include "trama/render/gpus.h"

#if !TRAMA_GPU
namespace trama {
namespace {

[[noreturn]] void refuse() {
  throw GpuError("this build of trama has no GPU renderer",
                 "Use --device cpu, or build it where libvulkan-dev and glslc are installed");
}

}  // namespace

std::vector<GpuInfo> list_gpus() { refuse(); }
std::unique_ptr<Renderer> make_gpu_renderer(bool /*accepts_software*/) { refuse(); }

}  // namespace trama
#endif
