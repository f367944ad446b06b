#include "trama/core/text/text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace trama {

std::string_view trim(std::string_view text) {
  // The last three are the no-break space, the narrow one, and a stray byte-order mark.
  constexpr std::array<std::string_view, 7> blanks{" ",      "\t",     "\n",    "\r",
                                                   "\u00A0", "\u202F", "\uFEFF"};
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view blank : blanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(text.substr(start, end - start));
    start = end + 1;
  }
  return parts;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::optional<double> parse_number(std::string_view text) {
  constexpr std::string_view minus = "\u2212";
  std::string plain(trim(text));
  if (plain.starts_with(minus)) plain.replace(0, minus.size(), 1, '-');
  std::replace(plain.begin(), plain.end(), ',', '.');
  const bool has_plus = plain.starts_with('+') && !plain.starts_with("+-");
  const char* const end = plain.data() + plain.size();
  double value = 0;
  const auto result = std::from_chars(plain.data() + (has_plus ? 1 : 0), end, value);
  if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value)) return std::nullopt;
  return value;
}

}  // namespace trama
