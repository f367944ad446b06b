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

template <typename Map>
std::vector<std::string> keys_of(const Map& map) {
  std::vector<std::string> keys;
  keys.reserve(map.size());
  for (const auto& entry : map) keys.push_back(entry.first);
  return keys;
}

}  // namespace trama
