#pragma once

#define VK_NO_PROTOTYPES
#include <vulkan/vulkan_core.h>

#include <functional>
#include <memory>
#include <type_traits>
#include <vector>

// Vulkan's functions, found at run time, so that trama starts where there is no Vulkan.
namespace trama::gpu {

// clang-format off
#define TRAMA_VULKAN_FUNCTIONS(X) \
  X(vkAllocateCommandBuffers) X(vkAllocateDescriptorSets) X(vkAllocateMemory) \
  X(vkBeginCommandBuffer) X(vkBindBufferMemory) X(vkCmdBindDescriptorSets) X(vkCmdBindPipeline) \
  X(vkCmdBuildAccelerationStructuresKHR) X(vkCmdCopyBuffer) X(vkCmdDispatch) X(vkCmdFillBuffer) \
  X(vkCmdPipelineBarrier) X(vkCmdPushConstants) X(vkCreateAccelerationStructureKHR) \
  X(vkCreateBuffer) X(vkCreateCommandPool) X(vkCreateComputePipelines) \
  X(vkCreateDebugUtilsMessengerEXT) X(vkCreateDescriptorPool) X(vkCreateDescriptorSetLayout) \
  X(vkCreateDevice) X(vkCreatePipelineLayout) X(vkCreateShaderModule) \
  X(vkDestroyAccelerationStructureKHR) X(vkDestroyBuffer) X(vkDestroyCommandPool) \
  X(vkDestroyDebugUtilsMessengerEXT) X(vkDestroyDescriptorPool) X(vkDestroyDescriptorSetLayout) \
  X(vkDestroyDevice) X(vkDestroyInstance) X(vkDestroyPipeline) X(vkDestroyPipelineLayout) \
  X(vkDestroyShaderModule) X(vkEndCommandBuffer) X(vkEnumerateDeviceExtensionProperties) \
  X(vkEnumeratePhysicalDevices) X(vkFreeMemory) X(vkGetAccelerationStructureBuildSizesKHR) \
  X(vkGetAccelerationStructureDeviceAddressKHR) X(vkGetBufferDeviceAddress) \
  X(vkGetBufferMemoryRequirements) X(vkGetDeviceQueue) X(vkGetPhysicalDeviceFeatures2) \
  X(vkGetPhysicalDeviceMemoryProperties) X(vkGetPhysicalDeviceProperties) \
  X(vkGetPhysicalDeviceProperties2) X(vkGetPhysicalDeviceQueueFamilyProperties) X(vkMapMemory) \
  X(vkQueueSubmit) X(vkQueueWaitIdle) X(vkResetCommandPool) X(vkUpdateDescriptorSets)
// clang-format on

/// Those of an extension are null where it is missing.
struct Api {
#define TRAMA_DECLARE(name) PFN_##name name = nullptr;  // NOLINT
  TRAMA_VULKAN_FUNCTIONS(TRAMA_DECLARE)
#undef TRAMA_DECLARE
};

/// Loads the library, which then stays. Throws GpuError if it is not installed.
PFN_vkGetInstanceProcAddr load_vulkan();
Api find_functions(VkInstance instance);

/// Throws GpuError, saying what it means, for a result that is a failure.
void check(VkResult result);

/// A handle and the way to destroy it.
template <typename Handle>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, std::function<void(Handle)>>;

/// Calls `list(&count, items)` once for the count, and again for the items.
template <typename Item, typename List>
std::vector<Item> enumerate(const List& list) {
  std::uint32_t count = 0;
  list(&count, nullptr);
  std::vector<Item> items(count);
  list(&count, items.data());
  items.resize(count);
  return items;
}

}  // namespace trama::gpu
