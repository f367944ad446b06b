#include "trama/render/gpu/device/context.h"

#include <cstring>

namespace trama::gpu {
namespace {

constexpr VkDeviceSize staging_bytes = 4 << 20;

Adapter choose(const Instance& instance, const GpuOptions& options) {
  for (Adapter& adapter : instance.adapters()) {
    adapter.info.has_ray_queries &= options.allows_ray_queries;
    if (adapter.info.kind == GpuInfo::Kind::software && !options.accepts_software) continue;
    if (adapter.info.obstacle.empty()) return adapter;
    throw GpuError(adapter.info.name + " does not serve: " + adapter.info.obstacle);
  }
  throw GpuError("Vulkan has only a software driver, which is slower than trama's own CPU code");
}

Owned<VkDevice> open_device(const Api& api, const Adapter& adapter) {
  const float priority = 0.5F;
  const VkDeviceQueueCreateInfo queue{.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                      .queueFamilyIndex = adapter.queue_family,
                                      .queueCount = 1,
                                      .pQueuePriorities = &priority};
  const Features features(adapter.info.has_ray_queries);
  std::vector<const char*> extensions;
  if (adapter.info.has_ray_queries) extensions = ray_query_extensions();
  const VkDeviceCreateInfo info{
      .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
      .pNext = &features.core,
      .queueCreateInfoCount = 1,
      .pQueueCreateInfos = &queue,
      .enabledExtensionCount = static_cast<std::uint32_t>(extensions.size()),
      .ppEnabledExtensionNames = extensions.data()};
  VkDevice device = nullptr;
  check(api.vkCreateDevice(adapter.handle, &info, nullptr, &device));
  return {device, [&api](VkDevice it) { api.vkDestroyDevice(it, nullptr); }};
}

/// Vulkan lists the types of memory from the fastest.
std::uint32_t memory_type(const Adapter& adapter, std::uint32_t allowed,
                          VkMemoryPropertyFlags needed, VkMemoryPropertyFlags wanted) {
  for (const VkMemoryPropertyFlags flags : {needed | wanted, needed}) {
    for (std::uint32_t i = 0; i < adapter.memory.memoryTypeCount; ++i) {
      const bool has_flags = (adapter.memory.memoryTypes[i].propertyFlags & flags) == flags;
      if (has_flags && (allowed >> i & 1) != 0) return i;
    }
  }
  throw GpuError("the GPU has no memory of the kind that is needed");
}

}  // namespace

Context::Context(const GpuOptions& options)
    : instance_(options.validator),
      adapter_(choose(instance_, options)),
      device_(open_device(api(), adapter_)),
      pool_(create(api().vkCreateCommandPool, api().vkDestroyCommandPool,
                   {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr,
                    VK_COMMAND_POOL_CREATE_TRANSIENT_BIT, adapter_.queue_family})),
      staging_(host_buffer(staging_bytes, 0)) {
  api().vkGetDeviceQueue(device(), adapter_.queue_family, 0, &queue_);
  const VkCommandBufferAllocateInfo info{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr,
                                         pool_.get(), VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
  check(api().vkAllocateCommandBuffers(device(), &info, &commands_));
}

Buffer Context::make_buffer(VkDeviceSize size, VkBufferUsageFlags usage,
                            VkMemoryPropertyFlags needed, VkMemoryPropertyFlags wanted) const {
  Buffer buffer{.size = size};
  buffer.handle = create(
      api().vkCreateBuffer, api().vkDestroyBuffer,
      {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
       .size = std::max<VkDeviceSize>(size, 16),
       .usage = usage | VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT});
  VkMemoryRequirements requirements{};
  api().vkGetBufferMemoryRequirements(device(), buffer.get(), &requirements);
  const VkMemoryAllocateFlagsInfo addressable{VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_FLAGS_INFO, nullptr,
                                              VK_MEMORY_ALLOCATE_DEVICE_ADDRESS_BIT};
  const bool has_address = (usage & VK_BUFFER_USAGE_SHADER_DEVICE_ADDRESS_BIT) != 0;
  buffer.memory = create(
      api().vkAllocateMemory, api().vkFreeMemory,
      {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, has_address ? &addressable : nullptr,
       requirements.size, memory_type(adapter_, requirements.memoryTypeBits, needed, wanted)});
  check(api().vkBindBufferMemory(device(), buffer.get(), buffer.memory.get(), 0));
  return buffer;
}

Buffer Context::device_buffer(VkDeviceSize size, VkBufferUsageFlags usage) const {
  return make_buffer(size, usage, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
}

Buffer Context::host_buffer(VkDeviceSize size, VkBufferUsageFlags usage) const {
  // The host reads staging buffers, which is slow without its cache. The others it only writes.
  Buffer buffer = make_buffer(
      size, usage, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
      usage == 0 ? VK_MEMORY_PROPERTY_HOST_CACHED_BIT : VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
  check(api().vkMapMemory(device(), buffer.memory.get(), 0, VK_WHOLE_SIZE, 0, &buffer.mapped));
  return buffer;
}

void Context::run(const std::function<void(VkCommandBuffer)>& record) {
  check(api().vkResetCommandPool(device(), pool_.get(), 0));
  const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr,
                                       VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
  check(api().vkBeginCommandBuffer(commands_, &begin));
  record(commands_);
  const VkMemoryBarrier barrier{
      VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_MEMORY_WRITE_BIT,
      VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT | VK_ACCESS_HOST_READ_BIT};
  api().vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                             VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                             &barrier, 0, nullptr, 0, nullptr);
  check(api().vkEndCommandBuffer(commands_));
  const VkSubmitInfo submit{.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                            .commandBufferCount = 1,
                            .pCommandBuffers = &commands_};
  check(api().vkQueueSubmit(queue_, 1, &submit, nullptr));
  check(api().vkQueueWaitIdle(queue_));
}

void Context::order(VkCommandBuffer commands) const {
  constexpr VkAccessFlags writes = VK_ACCESS_SHADER_WRITE_BIT | VK_ACCESS_TRANSFER_WRITE_BIT;
  constexpr VkPipelineStageFlags stages =
      VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT | VK_PIPELINE_STAGE_TRANSFER_BIT;
  const VkMemoryBarrier barrier{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, writes,
                                writes | VK_ACCESS_SHADER_READ_BIT | VK_ACCESS_TRANSFER_READ_BIT};
  api().vkCmdPipelineBarrier(commands, stages, stages, 0, 1, &barrier, 0, nullptr, 0, nullptr);
}

void Context::copy(VkCommandBuffer commands, const Buffer& from, const Buffer& to,
                   VkBufferCopy range) const {
  api().vkCmdCopyBuffer(commands, from.get(), to.get(), 1, &range);
}

void Context::upload(std::span<const std::byte> bytes, const Buffer& to, VkDeviceSize offset) {
  for (VkDeviceSize done = 0; done < bytes.size(); done += staging_bytes) {
    const VkDeviceSize size = std::min(staging_bytes, bytes.size() - done);
    std::memcpy(staging_.mapped, &bytes[done], size);
    run([&](VkCommandBuffer commands) { copy(commands, staging_, to, {0, offset + done, size}); });
  }
  uploaded_bytes_ += bytes.size();
}

void Context::download(const Buffer& from, VkDeviceSize offset, std::span<std::byte> bytes) {
  for (VkDeviceSize done = 0; done < bytes.size(); done += staging_bytes) {
    const VkDeviceSize size = std::min(staging_bytes, bytes.size() - done);
    run([&](VkCommandBuffer commands) {
      copy(commands, from, staging_, {offset + done, 0, size});
    });
    std::memcpy(&bytes[done], staging_.mapped, size);
  }
}

}  // namespace trama::gpu
