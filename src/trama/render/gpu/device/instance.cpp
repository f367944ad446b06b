#include "trama/render/gpu/device/instance.h"

#include <algorithm>

#include "trama/render/gpu/layout.h"

namespace trama::gpu {
namespace {

VKAPI_ATTR VkBool32 VKAPI_CALL pass_message(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                            VkDebugUtilsMessageTypeFlagsEXT /*types*/,
                                            const VkDebugUtilsMessengerCallbackDataEXT* data,
                                            void* validator) {
  (*static_cast<Validator*>(validator))(data->pMessage);
  return VK_FALSE;
}

GpuInfo::Kind kind_of(VkPhysicalDeviceType type) {
  if (type == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU) return GpuInfo::Kind::discrete;
  if (type == VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU) return GpuInfo::Kind::integrated;
  return type == VK_PHYSICAL_DEVICE_TYPE_CPU ? GpuInfo::Kind::software : GpuInfo::Kind::other;
}

bool has_ray_queries(const Api& api, VkPhysicalDevice device) {
  const auto present = enumerate<VkExtensionProperties>([&](auto count, auto items) {
    check(api.vkEnumerateDeviceExtensionProperties(device, nullptr, count, items));
  });
  for (const std::string_view name : ray_query_extensions()) {
    if (std::ranges::none_of(present, [&](auto& it) { return it.extensionName == name; })) {
      return false;
    }
  }
  Features features(true);
  api.vkGetPhysicalDeviceFeatures2(device, &features.core);
  return features.queries.rayQuery && features.structures.accelerationStructure &&
         features.addresses.bufferDeviceAddress;
}

/// Adds the properties that can only be queried from Vulkan 1.2 on.
void describe_further(const Api& api, Adapter& adapter) {
  adapter.info.has_ray_queries = has_ray_queries(api, adapter.handle);
  VkPhysicalDeviceAccelerationStructurePropertiesKHR structures{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ACCELERATION_STRUCTURE_PROPERTIES_KHR};
  VkPhysicalDeviceDriverProperties driver{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES,
                                          adapter.info.has_ray_queries ? &structures : nullptr};
  VkPhysicalDeviceProperties2 all{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, &driver};
  api.vkGetPhysicalDeviceProperties2(adapter.handle, &all);
  adapter.info.driver = std::string(driver.driverName) + " " + driver.driverInfo;
  adapter.scratch_alignment =
      std::max(structures.minAccelerationStructureScratchOffsetAlignment, 1U);
}

Adapter describe(const Api& api, VkPhysicalDevice device) {
  VkPhysicalDeviceProperties properties{};
  api.vkGetPhysicalDeviceProperties(device, &properties);
  const std::uint32_t version = properties.apiVersion;
  Adapter adapter{.info = {.name = properties.deviceName,
                           .kind = kind_of(properties.deviceType),
                           .vulkan_version = std::to_string(VK_API_VERSION_MAJOR(version)) + "." +
                                             std::to_string(VK_API_VERSION_MINOR(version))},
                  .handle = device,
                  .limits = properties.limits};
  GpuInfo& info = adapter.info;
  if (version >= VK_API_VERSION_1_2) describe_further(api, adapter);
  api.vkGetPhysicalDeviceMemoryProperties(device, &adapter.memory);
  for (std::uint32_t i = 0; i < adapter.memory.memoryHeapCount; ++i) {
    const VkMemoryHeap& heap = adapter.memory.memoryHeaps[i];
    if ((heap.flags & VK_MEMORY_HEAP_DEVICE_LOCAL_BIT) == 0) continue;
    info.memory_bytes = std::max<std::uint64_t>(info.memory_bytes, heap.size);
  }

  const auto families = enumerate<VkQueueFamilyProperties>([&](auto count, auto items) {
    api.vkGetPhysicalDeviceQueueFamilyProperties(device, count, items);
  });
  const auto family = std::ranges::find_if(
      families, [](auto& it) { return (it.queueFlags & VK_QUEUE_COMPUTE_BIT) != 0; });
  adapter.queue_family = family - families.begin();
  if (version < VK_API_VERSION_1_1) {
    info.obstacle = "it lacks Vulkan 1.1";
  } else if (family == families.end()) {
    info.obstacle = "it cannot run compute shaders";
  } else if (adapter.limits.maxPerStageDescriptorStorageBuffers < max_pages + 2) {
    info.obstacle = "its shaders cannot read " + std::to_string(max_pages + 2) + " buffers";
  }
  return adapter;
}

}  // namespace

std::vector<const char*> ray_query_extensions() {
  return {VK_KHR_RAY_QUERY_EXTENSION_NAME, VK_KHR_ACCELERATION_STRUCTURE_EXTENSION_NAME,
          VK_KHR_DEFERRED_HOST_OPERATIONS_EXTENSION_NAME};
}

Features::Features(bool with_ray_queries)
    : queries{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_RAY_QUERY_FEATURES_KHR,
              .rayQuery = VK_TRUE},
      structures{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ACCELERATION_STRUCTURE_FEATURES_KHR,
                 .pNext = &queries,
                 .accelerationStructure = VK_TRUE},
      addresses{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_BUFFER_DEVICE_ADDRESS_FEATURES,
                .pNext = &structures,
                .bufferDeviceAddress = VK_TRUE},
      // Every device has robust access, with which no stray index can fault it.
      core{.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
           .pNext = with_ray_queries ? &addresses : nullptr,
           .features = {.robustBufferAccess = VK_TRUE}} {}

Instance::Instance(Validator validator) : validator_(std::move(validator)) {
  const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                      .pApplicationName = "trama",
                                      .apiVersion = VK_API_VERSION_1_2};
  VkInstanceCreateInfo info{.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                            .pApplicationInfo = &application};
  const char* layer = "VK_LAYER_KHRONOS_validation";
  const std::array extensions{VK_EXT_DEBUG_UTILS_EXTENSION_NAME,
                              VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME};
  const auto hazards = VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
  const VkValidationFeaturesEXT checks{VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT, nullptr, 1,
                                       &hazards};
  if (validator_) {
    info.pNext = &checks;
    info.enabledLayerCount = 1;
    info.ppEnabledLayerNames = &layer;
    info.enabledExtensionCount = extensions.size();
    info.ppEnabledExtensionNames = extensions.data();
  }
  const auto create =
      reinterpret_cast<PFN_vkCreateInstance>(load_vulkan()(nullptr, "vkCreateInstance"));
  VkInstance instance = nullptr;
  check(create(&info, nullptr, &instance));
  api_ = find_functions(instance);
  handle_ = {instance, [this](VkInstance it) { api_.vkDestroyInstance(it, nullptr); }};
  if (!validator_) return;

  const VkDebugUtilsMessengerCreateInfoEXT listener{
      .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
      .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                         VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
      .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                     VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
      .pfnUserCallback = pass_message,
      .pUserData = &validator_};
  VkDebugUtilsMessengerEXT messenger = nullptr;
  check(api_.vkCreateDebugUtilsMessengerEXT(instance, &listener, nullptr, &messenger));
  messenger_ = {messenger, [this](VkDebugUtilsMessengerEXT it) {
                  api_.vkDestroyDebugUtilsMessengerEXT(handle_.get(), it, nullptr);
                }};
}

std::vector<Adapter> Instance::adapters() const {
  const auto devices = enumerate<VkPhysicalDevice>([&](auto count, auto items) {
    const VkResult result = api_.vkEnumeratePhysicalDevices(handle_.get(), count, items);
    // That is how the loader says that no driver found its hardware.
    if (result != VK_ERROR_INITIALIZATION_FAILED) check(result);
  });
  if (devices.empty()) {
    throw GpuError("no Vulkan driver finds a GPU",
                   "Install your GPU's driver, or use --device cpu");
  }
  std::vector<Adapter> adapters;
  adapters.reserve(devices.size());
  for (VkPhysicalDevice device : devices) adapters.push_back(describe(api_, device));
  std::ranges::stable_sort(adapters, {}, [](const Adapter& it) {
    return std::tuple(!it.info.obstacle.empty(), it.info.kind, !it.info.has_ray_queries);
  });
  return adapters;
}

}  // namespace trama::gpu

std::vector<trama::GpuInfo> trama::list_gpus() {
  std::vector<GpuInfo> gpus;
  for (gpu::Adapter& adapter : gpu::Instance().adapters()) gpus.push_back(std::move(adapter.info));
  return gpus;
}
