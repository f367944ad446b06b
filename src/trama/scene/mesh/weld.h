#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

// Welding: finding the vertices that are equal in some of their attributes.
namespace trama {

/// For each row of `width` floats, the index of the first row that equals it. As with ==, -0 equals
/// +0, and a row with a NaN equals no other. `width` is from 1 to 64.
std::vector<std::uint32_t> first_equal_rows(std::vector<float> rows, std::size_t width);

/// For each index below `count`, the first index whose `key(i)`, an array of floats, is equal.
template <typename Key>
std::vector<std::uint32_t> first_equal(std::size_t count, const Key& key) {
  constexpr std::size_t width = std::tuple_size_v<decltype(key(0U))>;
  std::vector<float> rows(count * width);
  for (std::uint32_t i = 0; i < count; ++i) {
    const std::array<float, width> row = key(i);
    for (std::size_t k = 0; k < width; ++k) rows[i * width + k] = row[k];
  }
  return first_equal_rows(std::move(rows), width);
}

}  // namespace trama
