#pragma once

#include <span>

#include "trama/render/gpu/device/instance.h"

namespace trama::gpu {

struct GpuOptions {
  bool accepts_software = false;
  bool allows_ray_queries = true;
  Validator validator;
  /// Lowers the device's own limit on the size of the heap's pages.
  std::uint32_t page_bytes = 1U << 30;
};

struct Buffer {
  Owned<VkDeviceMemory> memory;
  Owned<VkBuffer> handle;
  VkDeviceSize size = 0;
  /// Null unless it is in the host's memory.
  void* mapped = nullptr;

  VkBuffer get() const { return handle.get(); }
};

/// An open device and its one queue. All work is waited for, so nothing is in flight between calls.
class Context {
 public:
  /// Throws GpuError if no device serves.
  explicit Context(const GpuOptions& options);

  const Api& api() const { return instance_.api(); }
  const Adapter& adapter() const { return adapter_; }
  VkDevice device() const { return device_.get(); }

  template <typename Info, typename Handle>
  Owned<Handle> create(VkResult (*make)(VkDevice, const Info*, const VkAllocationCallbacks*,
                                        Handle*),
                       void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*),
                       const std::type_identity_t<Info>& info) const {
    Handle handle = nullptr;
    check(make(device(), &info, nullptr, &handle));
    return {handle, [owner = device(), destroy](Handle it) { destroy(owner, it, nullptr); }};
  }

  /// Both can be copied to and from.
  Buffer device_buffer(VkDeviceSize size, VkBufferUsageFlags usage) const;
  Buffer host_buffer(VkDeviceSize size, VkBufferUsageFlags usage) const;

  /// Runs the commands that `record` adds, and waits for them.
  void run(const std::function<void(VkCommandBuffer)>& record);
  /// Makes the commands that follow wait for those before, and see what they wrote.
  void order(VkCommandBuffer commands) const;
  void copy(VkCommandBuffer commands, const Buffer& from, const Buffer& to,
            VkBufferCopy range) const;

  void upload(std::span<const std::byte> bytes, const Buffer& to, VkDeviceSize offset = 0);
  void download(const Buffer& from, VkDeviceSize offset, std::span<std::byte> bytes);
  /// All that upload() has sent.
  std::uint64_t uploaded_bytes() const { return uploaded_bytes_; }

 private:
  Buffer make_buffer(VkDeviceSize size, VkBufferUsageFlags usage, VkMemoryPropertyFlags needed,
                     VkMemoryPropertyFlags wanted) const;

  Instance instance_;
  Adapter adapter_;
  Owned<VkDevice> device_;
  VkQueue queue_ = nullptr;
  Owned<VkCommandPool> pool_;
  VkCommandBuffer commands_ = nullptr;
  Buffer staging_;
  std::uint64_t uploaded_bytes_ = 0;
};

}  // namespace trama::gpu
