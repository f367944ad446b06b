#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace trama {

/// For each index below `count`, the first index whose `key(i)`, an array of floats, is equal.
template <typename Key>
std::vector<std::uint32_t> first_equal(std::size_t count, const Key& key) {
  constexpr std::uint32_t vacant = ~0U;
  std::vector<std::uint32_t> table(std::bit_ceil(2 * count + 1), vacant);
  std::vector<std::uint32_t> first(count);
  const std::size_t mask = table.size() - 1;
  for (std::uint32_t i = 0; i < count; ++i) {
    const auto values = key(i);
    std::uint64_t hash = 0;
    // Adding zero turns -0 into +0, which is equal to it and must hash alike.
    for (const float value : values) {
      hash = (hash ^ std::bit_cast<std::uint32_t>(value + 0.0F)) * 0x9E3779B97F4A7C15ULL;
      hash ^= hash >> 29;
    }
    first[i] = i;
    // A key with a NaN equals nothing. Many of them would form one long chain in the table.
    if (values != key(i)) continue;
    std::size_t place = hash & mask;
    while (table[place] != vacant && key(table[place]) != values) place = (place + 1) & mask;
    if (table[place] == vacant) table[place] = i;
    first[i] = table[place];
  }
  return first;
}

/// Indices grouped by a key, each group in rising order.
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
