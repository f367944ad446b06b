#pragma once

#include "trama/render/gpu/device/heap.h"

namespace trama::gpu {

/// A cache of the large tables that one scene has in the heap. The key of each is the immutable
/// object that it was made from. It takes over those of the former scene that are still in use, so
/// a change uploads only what is new.
class Residents {
 public:
  explicit Residents(Heap& heap) : heap_(&heap) {}

  /// `former` may be null, and must last until the next call of this.
  void inherit_from(const Residents* former) { former_ = former; }

  /// The address of the values that `encode()` gives, which is called only if `source` is new.
  template <typename Encode>
  uint place(const std::shared_ptr<const void>& source, const Encode& encode) {
    const auto [entry, is_new] = blocks_.try_emplace(source);
    if (is_new) {
      const bool is_known = former_ != nullptr && former_->blocks_.contains(source);
      entry->second = is_known ? former_->blocks_.at(source) : heap_->add(encode());
    }
    return address_of(entry->second);
  }

 private:
  Heap* heap_;
  const Residents* former_ = nullptr;
  std::map<std::shared_ptr<const void>, Block> blocks_;
};

}  // namespace trama::gpu
