#include "trama/capture/formats/photographs/shooting_order.h"

#include <algorithm>
#include <map>
#include <optional>

#include "trama/capture/formats/image_names.h"
#include "trama/core/file.h"
#include "trama/core/text/text_paths.h"
#include "trama/image/raster.h"

namespace trama {
namespace {

constexpr const char* decimal_digits = "0123456789";
/// Cameras number their files from 0001 to 9999.
constexpr int last_count = 9999;

std::string natural_key(const std::string& name) {
  std::string key;
  const std::string text = comparable_name(name);
  for (std::size_t i = 0; i < text.size();) {
    const std::size_t digits = std::min(text.find_first_not_of(decimal_digits, i), text.size()) - i;
    if (digits > 0 && digits < 20) key.append(20 - digits, '0');
    key += text.substr(i, std::max<std::size_t>(digits, 1));
    i += std::max<std::size_t>(digits, 1);
  }
  return key;
}

std::string without_extension(const std::string& name) {
  return name.substr(0, name.size() - file_extension(name).size());
}

/// The last number of each name. Empty unless the rest is the same in all.
std::vector<int> counters_of(const std::vector<std::string>& names) {
  std::vector<int> counters;
  std::optional<std::string> pattern;
  for (const std::string& name : names) {
    std::string stem = without_extension(file_name(comparable_name(name)));
    const std::size_t last = stem.find_last_of(decimal_digits);
    if (last == std::string::npos) return {};
    const std::size_t first = stem.find_last_not_of(decimal_digits, last) + 1;
    if (last - first >= 9) return {};
    counters.push_back(std::stoi(stem.substr(first, last + 1 - first)));
    stem.replace(first, last + 1 - first, "/");
    if (pattern.value_or(stem) != stem) return {};
    pattern = stem;
  }
  return counters;
}

}  // namespace

std::vector<std::string> in_shooting_order(std::vector<std::string> names) {
  std::ranges::sort(names, {},
                    [](const std::string& name) { return std::pair(natural_key(name), name); });
  const std::vector<int> counters = counters_of(names);
  // A shoot that ends near 9999, starts near 0001 and skips most of what is between has wrapped.
  constexpr int near = 100;
  if (counters.empty() || counters.front() > near || counters.back() > last_count ||
      counters.back() < last_count - near) {
    return names;
  }
  const auto gap =
      std::ranges::adjacent_find(counters, [](int a, int b) { return b - a > last_count / 2; });
  if (gap != counters.end())
    std::ranges::rotate(names, names.begin() + (gap - counters.begin()) + 1);
  return names;
}

bool are_consecutive(const std::vector<std::string>& names) {
  const std::vector<int> counters = counters_of(names);
  const auto skips = [](int a, int b) { return b != a + 1 && (a != last_count || b > 1); };
  return !counters.empty() && std::ranges::adjacent_find(counters, skips) == counters.end();
}

int twin_rank(const std::string& name) {
  if (has_camera_raw_extension(name)) return 2;
  constexpr std::array<std::string_view, 5> newer{".webp", ".heic", ".heif", ".hif", ".avif"};
  return std::ranges::count(newer, file_extension(name)) > 0 ? 1 : 0;
}

std::vector<std::string> without_twins(std::vector<std::string> names) {
  std::map<std::string, int> best;
  for (const std::string& name : names) {
    if (!has_readable_extension(name)) continue;
    int& rank = best.try_emplace(without_extension(name), twin_rank(name)).first->second;
    rank = std::min(rank, twin_rank(name));
  }
  std::erase_if(names, [&](const std::string& name) {
    return twin_rank(name) > best[without_extension(name)];
  });
  return names;
}

}  // namespace trama
