#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace trama {

/// Indices grouped by a key with a counting sort. Each group is in rising order.
class Groups {
 public:
  /// `key(i)` is below `group_count` for each i below `count`.
  template <typename Key>
  Groups(std::size_t count, std::size_t group_count, const Key& key)
      : starts_(group_count + 2), members_(count) {
    for (std::uint32_t i = 0; i < count; ++i) ++starts_[key(i) + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::uint32_t i = 0; i < count; ++i) members_[starts_[key(i) + 1]++] = i;
  }

  std::span<const std::uint32_t> operator[](std::size_t group) const {
    return std::span(members_).subspan(starts_[group], starts_[group + 1] - starts_[group]);
  }

 private:
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> members_;
};

}  // namespace trama
