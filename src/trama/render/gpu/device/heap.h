#pragma once

#include <map>

#include "trama/render/gpu/device/context.h"
#include "trama/render/gpu/layout.h"

namespace trama::gpu {

/// The address of some rows of the heap, which are freed with the last copy.
using Block = std::shared_ptr<const uint>;

inline uint address_of(const Block& block) { return block ? *block : 0; }

/// All that kernels read of a scene, as one run of 16-byte rows. It lies in pages, each a buffer
/// within the device's limit, so a table of any size is split without knowing it. It must outlive
/// its blocks.
class Heap {
 public:
  Heap(Context& context, std::uint32_t max_page_bytes);
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;

  /// Throws GpuError if there is no room. No bytes give null.
  Block allocate(std::uint64_t bytes);
  template <typename Values>
  Block add(const Values& values) {
    const auto bytes = std::as_bytes(std::span(values));
    Block block = allocate(bytes.size());
    write(address_of(block), bytes);
    return block;
  }

  void write(uint address, std::span<const std::byte> bytes);
  void read(uint address, std::span<std::byte> bytes);
  void clear(uint address, std::uint64_t bytes);

  /// They change when the heap grows.
  const std::vector<Buffer>& pages() const { return pages_; }
  /// A page has 2 to this power of rows.
  uint page_bits() const { return page_bits_; }

 private:
  VkDeviceSize page_bytes() const { return sizeof(Quad) << page_bits_; }
  void grow_to(VkDeviceSize bytes);
  /// Calls `body(page, offset in it, offset in the run, size)` for each piece of a run of bytes.
  template <typename Body>
  void for_each_piece(uint address, std::uint64_t bytes, const Body& body) const;

  Context& context_;
  uint page_bits_;
  std::vector<Buffer> pages_;
  /// The end of each block, by its start. Row 0 is never given out.
  std::map<uint, uint> blocks_{{0, 1}};
};

}  // namespace trama::gpu
