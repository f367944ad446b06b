#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace trama {

/// A remedy for a name that is not among `known`. It offers the nearest, and lists the others too
/// unless that one is close.
std::string suggest(std::string_view name, std::span<const std::string> known);

/// The names in quotation marks between commas, cut short if they are many.
std::string quoted_list(std::span<const std::string> names);

/// The first of `wish`, "wish 2", "wish 3"... that `serves`.
template <typename Serves>
std::string numbered_name(const std::string& wish, const Serves& serves) {
  std::string name = wish;
  for (int number = 2; !serves(name); ++number) name = wish + ' ' + std::to_string(number);
  return name;
}

template <typename Map>
std::vector<std::string> keys_of(const Map& map) {
  std::vector<std::string> keys;
  keys.reserve(map.size());
  for (const auto& entry : map) keys.push_back(entry.first);
  return keys;
}

}  // namespace trama
