#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>

#include "trama/core/platform/memory.h"

namespace trama {

/// Gives a std::vector memory that starts on a cache line, in huge pages if it is large.
template <typename T>
struct AlignedAllocator {
  using value_type = T;
  T* allocate(std::size_t count) {
    return static_cast<T*>(platform::allocate_aligned(count * sizeof(T)));
  }
  void deallocate(T* items, std::size_t /*count*/) { platform::free_aligned(items); }
  friend bool operator==(AlignedAllocator, AlignedAllocator) = default;
};

/// A large array that is not initialised. Huge pages save most of the time that first touching
/// it, and reading it at random, would take.
template <typename T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(std::size_t size)
      : items_(static_cast<T*>(platform::allocate_aligned(size * sizeof(T)))), size_(size) {}

  std::size_t size() const { return size_; }
  T* data() { return items_.get(); }
  const T* data() const { return items_.get(); }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  const T* begin() const { return data(); }
  const T* end() const { return data() + size_; }
  T& operator[](std::size_t i) { return data()[i]; }
  const T& operator[](std::size_t i) const { return data()[i]; }

 private:
  struct Free {
    void operator()(T* items) const { platform::free_aligned(items); }
  };
  std::unique_ptr<T, Free> items_;
  std::size_t size_ = 0;
};

}  // namespace trama
