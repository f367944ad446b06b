#include "trama/render/gpu/device/vulkan.h"

#include "trama/core/platform/process.h"
#include "trama/render/gpus.h"

namespace trama::gpu {

PFN_vkGetInstanceProcAddr load_vulkan() {
  void* function = platform::load_function("vulkan", 1, "vkGetInstanceProcAddr");
  if (function == nullptr) {
    throw GpuError("Vulkan's loader, libvulkan.so.1, is missing or damaged",
                   "Install libvulkan1 and your GPU's driver, or use --device cpu");
  }
  return reinterpret_cast<PFN_vkGetInstanceProcAddr>(function);
}

Api find_functions(VkInstance instance) {
  const PFN_vkGetInstanceProcAddr find = load_vulkan();
  Api api;
#define TRAMA_FIND(name) api.name = reinterpret_cast<PFN_##name>(find(instance, #name));
  TRAMA_VULKAN_FUNCTIONS(TRAMA_FIND)
#undef TRAMA_FIND
  return api;
}

void check(VkResult result) {
  if (result >= VK_SUCCESS) return;
  switch (result) {
    case VK_ERROR_INCOMPATIBLE_DRIVER:
      throw GpuError(
          "there is no Vulkan driver",
          "Install your GPU's (mesa-vulkan-drivers for AMD and Intel), or use --device cpu");
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
      throw GpuError("the GPU has run out of memory",
                     "Use a smaller picture or smaller textures, or --device cpu");
    case VK_ERROR_DEVICE_LOST:
      throw GpuError("the GPU stopped answering", "Try again, or use --device cpu");
    case VK_ERROR_LAYER_NOT_PRESENT:
      throw GpuError("a Vulkan layer that was asked for is missing",
                     "Install vulkan-validationlayers, or unset VK_INSTANCE_LAYERS");
    default:
      throw GpuError("Vulkan failed with error " + std::to_string(result),
                     "Update the GPU's driver, or use --device cpu");
  }
}

}  // namespace trama::gpu
