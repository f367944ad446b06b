#pragma once

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <vector>

namespace trama {

/// A least-recently-used cache. It keeps all that the last build used, and `spares` older entries.
template <typename Key, typename Value>
class Cache {
 public:
  explicit Cache(std::size_t spares) : spares_(spares) {}

  /// May be called from several threads. `make` runs outside the lock.
  template <typename Make>
  Value get(const Key& key, const Make& make) {
    {
      const std::lock_guard lock(mutex_);
      if (const Entry* entry = use(key)) return entry->value;
    }
    Value value = make();
    const std::lock_guard lock(mutex_);
    if (const Entry* entry = use(key)) return entry->value;
    entries_.push_back({key, value, build_});
    return value;
  }

  /// The value that was made last among those whose key `fits`, or else `otherwise`.
  template <typename Fits>
  Value newest(const Fits& fits, Value otherwise) {
    const std::lock_guard lock(mutex_);
    for (const Entry& entry : entries_) {
      if (fits(entry.key)) otherwise = entry.value;
    }
    return otherwise;
  }

  void end_build() {
    const std::size_t kept = std::ranges::count(entries_, build_++, &Entry::last_build) + spares_;
    while (entries_.size() > kept) {
      entries_.erase(std::ranges::min_element(entries_, {}, &Entry::last_build));
    }
  }

 private:
  struct Entry {
    Key key;
    Value value;
    std::uint64_t last_build = 0;
  };

  const Entry* use(const Key& key) {
    const auto found = std::ranges::find(entries_, key, &Entry::key);
    if (found == entries_.end()) return nullptr;
    found->last_build = build_;
    return &*found;
  }

  std::size_t spares_;
  std::uint64_t build_ = 0;
  std::mutex mutex_;
  std::vector<Entry> entries_;
};

}  // namespace trama
