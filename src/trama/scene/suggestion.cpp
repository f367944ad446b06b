#include "trama/scene/suggestion.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "trama/core/text/text.h"

namespace trama {
namespace {

/// The Levenshtein distance between two names, in any letter case. Its time is quadratic, so only
/// the beginnings of long names are compared.
std::size_t edit_distance(std::string_view first, std::string_view second) {
  constexpr std::size_t max_compared = 100;
  const std::string a = lower_case(first.substr(0, max_compared));
  const std::string b = lower_case(second.substr(0, max_compared));
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t best =
          std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)});
      diagonal = std::exchange(row[j], best);
    }
  }
  return row.back();
}

}  // namespace

std::string quoted_list(std::span<const std::string> names) {
  constexpr std::size_t max_listed = 30;
  std::string list;
  for (const std::string& name : names.first(std::min(names.size(), max_listed))) {
    list += fmt::format("{}\"{}\"", list.empty() ? "" : ", ", name);
  }
  return names.size() > max_listed ? fmt::format("{} and {} more", list, names.size() - max_listed)
                                   : list;
}

std::string suggest(std::string_view name, std::span<const std::string> known) {
  if (known.empty()) return "There are none to choose from";
  if (known.size() == 1) return fmt::format("The only one is \"{}\"", known.front());
  const std::string& nearest = *std::ranges::min_element(
      known, {}, [&](const std::string& other) { return edit_distance(name, other); });
  // A likely typing error has two wrong letters, or in a long name up to a third of them.
  const bool is_close = edit_distance(name, nearest) <= std::max<std::size_t>(2, name.size() / 3);
  if (is_close) return fmt::format("The nearest is \"{}\"", nearest);
  return fmt::format("The nearest is \"{}\", of {}", nearest, quoted_list(known));
}

}  // namespace trama
