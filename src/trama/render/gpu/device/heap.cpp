#include "trama/render/gpu/device/heap.h"

#include "trama/core/bytes.h"

namespace trama::gpu {

Heap::Heap(Context& context, std::uint32_t max_page_bytes) : context_(context) {
  const std::uint32_t limit = context.adapter().limits.maxStorageBufferRange;
  page_bits_ = std::bit_width(std::min(limit, max_page_bytes) / sizeof(Quad)) - 1;
  grow_to(1 << 16);
}

Block Heap::allocate(std::uint64_t bytes) {
  if (bytes == 0) return nullptr;
  const std::uint64_t rows = (bytes + sizeof(Quad) - 1) / sizeof(Quad);
  uint start = 0;
  for (const auto& [first, end] : blocks_) {
    if (first - start >= rows) break;
    start = end;
  }
  const VkDeviceSize needed = (start + rows) * sizeof(Quad);
  if (needed > max_pages * page_bytes()) {
    throw GpuError("the scene and its picture need more than the " +
                       format_count(max_pages * page_bytes()) + " bytes that this GPU can address",
                   "Use a smaller picture or smaller textures, or --device cpu");
  }
  grow_to(needed);
  blocks_[start] = start + rows;
  return {new uint(start), [this](const uint* address) {
            blocks_.erase(*address);
            delete address;
          }};
}

void Heap::grow_to(VkDeviceSize bytes) {
  for (std::size_t page = 0; page * page_bytes() < bytes; ++page) {
    const VkDeviceSize needed = std::min(bytes - page * page_bytes(), page_bytes());
    if (page < pages_.size() && pages_[page].size >= needed) continue;
    // Growing copies the page, so it takes room to spare for a scene's further tables.
    const VkDeviceSize size = std::min(needed + needed / 32 * sizeof(Quad), page_bytes());
    Buffer larger = context_.device_buffer(size, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT);
    if (page == pages_.size()) {
      pages_.push_back(std::move(larger));
      continue;
    }
    context_.run([&](VkCommandBuffer commands) {
      context_.copy(commands, pages_[page], larger, {0, 0, pages_[page].size});
    });
    std::swap(pages_[page], larger);
  }
}

template <typename Body>
void Heap::for_each_piece(uint address, std::uint64_t bytes, const Body& body) const {
  for (VkDeviceSize done = 0; done < bytes;) {
    const VkDeviceSize place = address * sizeof(Quad) + done;
    const VkDeviceSize offset = place % page_bytes();
    const VkDeviceSize size = std::min(bytes - done, page_bytes() - offset);
    body(pages_[place / page_bytes()], offset, done, size);
    done += size;
  }
}

void Heap::write(uint address, std::span<const std::byte> bytes) {
  for_each_piece(address, bytes.size(), [&](const Buffer& page, auto offset, auto done, auto size) {
    context_.upload(bytes.subspan(done, size), page, offset);
  });
}

void Heap::read(uint address, std::span<std::byte> bytes) {
  for_each_piece(address, bytes.size(), [&](const Buffer& page, auto offset, auto done, auto size) {
    context_.download(page, offset, bytes.subspan(done, size));
  });
}

void Heap::clear(uint address, std::uint64_t bytes) {
  for_each_piece(address, bytes, [&](const Buffer& page, auto offset, auto /*done*/, auto size) {
    context_.run([&](VkCommandBuffer commands) {
      context_.api().vkCmdFillBuffer(commands, page.get(), offset, size, 0);
    });
  });
}

}  // namespace trama::gpu
