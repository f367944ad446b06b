#pragma once

#include <string_view>

#include "trama/render/gpu/device/vulkan.h"
#include "trama/render/gpus.h"

namespace trama::gpu {

/// Takes each warning and error of the validation layers.
using Validator = std::function<void(std::string_view message)>;

/// A device, and what is needed to open it.
struct Adapter {
  GpuInfo info;
  VkPhysicalDevice handle = nullptr;
  std::uint32_t queue_family = 0;
  VkPhysicalDeviceLimits limits{};
  VkPhysicalDeviceMemoryProperties memory{};
  /// Of the scratch memory in which acceleration structures are built.
  std::uint32_t scratch_alignment = 1;
};

/// The extensions that ray queries need.
std::vector<const char*> ray_query_extensions();

/// The features that the kernels use, chained for a query or for opening a device.
struct Features {
  explicit Features(bool with_ray_queries);
  Features(const Features&) = delete;
  Features& operator=(const Features&) = delete;

  VkPhysicalDeviceRayQueryFeaturesKHR queries{};
  VkPhysicalDeviceAccelerationStructureFeaturesKHR structures{};
  VkPhysicalDeviceBufferDeviceAddressFeatures addresses{};
  VkPhysicalDeviceFeatures2 core{};
};

/// The connection to the system's drivers.
class Instance {
 public:
  /// A `validator` turns the validation layers on.
  explicit Instance(Validator validator = {});
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;

  const Api& api() const { return api_; }
  /// In order of preference. Throws GpuError if there is none.
  std::vector<Adapter> adapters() const;

 private:
  Validator validator_;
  Api api_;
  Owned<VkInstance> handle_;
  Owned<VkDebugUtilsMessengerEXT> messenger_;
};

}  // namespace trama::gpu
