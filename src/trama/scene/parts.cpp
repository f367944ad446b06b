// Parses the selectors that name parts, matches them, and writes them. parts.h has their grammar.
#include "trama/scene/parts.h"

#include <fmt/core.h>

#include <charconv>
#include <map>
#include <optional>
#include <set>

#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/core/text/text.h"
#include "trama/core/text/text_paths.h"
#include "trama/scene/suggestion.h"

namespace trama {
namespace {

enum class Field { object, mesh, slot, island, any };
constexpr std::array<std::string_view, 4> prefixes{"object:", "mesh:", "slot:", "island:"};

struct Condition {
  Field field = Field::any;
  /// It still has its backslashes.
  std::string_view value;
};

struct Range {
  std::uint32_t first = 0;
  std::uint32_t last = 0;
  bool holds(std::uint32_t number) const { return first <= number && number <= last; }
};

std::optional<Range> parse_range(std::string_view text) {
  const auto whole = [](std::string_view digits, std::uint32_t& number) {
    const char* end = digits.data() + digits.size();
    const auto result = std::from_chars(end - digits.size(), end, number);
    return result.ec == std::errc() && result.ptr == end;
  };
  const std::vector<std::string_view> ends = split(text, '-');
  Range range;
  if (ends.size() > 2 || !whole(trim(ends.front()), range.first) ||
      !whole(trim(ends.back()), range.last)) {
    return {};
  }
  return Range{std::min(range.first, range.last), std::max(range.first, range.last)};
}

/// Divides at each `separator` that no backslash precedes, and keeps the backslashes.
std::vector<std::string_view> split_plain(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  std::size_t start = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\\') {
      ++i;
    } else if (text[i] == separator) {
      pieces.push_back(text.substr(start, i - start));
      start = i + 1;
    }
  }
  pieces.push_back(text.substr(start));
  return pieces;
}

std::string unescaped(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\\' && i + 1 < text.size()) ++i;
    plain += text[i];
  }
  return plain;
}

/// Whether the name matches a glob pattern, which is given as the pieces between its asterisks.
bool matches(std::span<const std::string> pieces, std::string_view name) {
  if (pieces.size() == 1) return name == pieces.front();
  if (!name.starts_with(pieces.front())) return false;
  name.remove_prefix(pieces.front().size());
  for (const std::string& piece : pieces.subspan(1, pieces.size() - 2)) {
    const std::size_t found = name.find(piece);
    if (found == std::string_view::npos) return false;
    name.remove_prefix(found + piece.size());
  }
  return name.ends_with(pieces.back());
}

Condition parse_condition(std::string_view text) {
  text = trim(text);
  for (std::size_t i = 0; i < prefixes.size(); ++i) {
    if (lower_case(text).starts_with(prefixes[i])) {
      return {static_cast<Field>(i), trim(text.substr(prefixes[i].size()))};
    }
  }
  return {Field::any, text};
}

class Selection {
 public:
  Selection(const Geometry& geometry, std::size_t count)
      : geometry_(geometry), parts_(std::span(geometry.parts).first(count)) {}

  /// For each part, whether it meets the condition.
  std::vector<bool> meeting(const Condition& condition) const {
    // Names that differ only in letter case can still be told apart.
    for (const bool exactly : {true, false}) {
      std::vector<bool> met = named(condition, exactly);
      if (std::ranges::count(met, true) > 0) return met;
    }
    std::vector<bool> met(parts_.size());
    if (const std::optional<Range> range = parse_range(condition.value)) {
      for (std::size_t i = 0; i < met.size(); ++i)
        met[i] = range->holds(number(parts_[i], condition.field));
    }
    return met;
  }

  std::string remedy(const Condition& condition) const {
    const bool is_number = condition.field == Field::any && parse_range(condition.value);
    if (condition.field == Field::island || is_number) {
      return fmt::format("The islands are numbered from 0 to {}",
                         std::ranges::max(parts_, {}, &Part::island).island);
    }
    std::set<std::string> known;
    for (const Field field : {Field::object, Field::mesh, Field::slot}) {
      if (condition.field != field && condition.field != Field::any) continue;
      for (const Part& part : parts_) known.insert(names(field)[number(part, field)]);
    }
    return suggest(unescaped(condition.value), std::vector(known.begin(), known.end())) +
           ". `trama info MODEL` lists the parts";
  }

 private:
  static std::uint32_t number(const Part& part, Field field) {
    switch (field) {
      case Field::object:
        return part.object;
      case Field::mesh:
        return part.mesh;
      case Field::slot:
        return part.slot;
      case Field::island:
      case Field::any:
        return part.island;
    }
    unreachable();
  }

  /// Only objects, meshes and slots have names.
  const std::vector<std::string>& names(Field field) const {
    switch (field) {
      case Field::object:
        return geometry_.object_names;
      case Field::mesh:
        return geometry_.mesh_names;
      case Field::slot:
        return geometry_.slot_names;
      case Field::island:
      case Field::any:
        break;
    }
    unreachable();
  }

  std::vector<bool> named(const Condition& condition, bool exactly) const {
    std::vector<std::string> pieces;
    for (const std::string_view piece : split_plain(condition.value, '*')) {
      pieces.push_back(exactly ? unescaped(piece) : comparable_name(unescaped(piece)));
    }
    std::vector<bool> met(parts_.size());
    if (exactly && pieces.size() > 1) return met;
    for (const Field field : {Field::object, Field::mesh, Field::slot}) {
      if (condition.field != field && condition.field != Field::any) continue;
      std::vector<bool> fits;
      for (const std::string& name : names(field)) {
        fits.push_back(matches(pieces, exactly ? name : comparable_name(name)));
      }
      for (std::size_t i = 0; i < met.size(); ++i)
        met[i] = met[i] || fits[number(parts_[i], field)];
    }
    return met;
  }

  const Geometry& geometry_;
  std::span<const Part> parts_;
};

std::vector<std::uint32_t> indices_of(const std::vector<bool>& chosen) {
  std::vector<std::uint32_t> indices;
  for (std::uint32_t i = 0; i < chosen.size(); ++i) {
    if (chosen[i]) indices.push_back(i);
  }
  return indices;
}

}  // namespace

std::vector<std::uint32_t> select_parts(const Geometry& geometry, std::size_t count,
                                        std::string_view selector, const std::string& origin) {
  if (trim(selector).empty() || count == 0) return indices_of(std::vector<bool>(count, true));
  const Selection selection(geometry, count);
  // A name may well have a comma or a slash in it.
  std::vector<bool> chosen = selection.meeting(parse_condition(selector));
  if (std::ranges::count(chosen, true) > 0) return indices_of(chosen);

  std::vector<Condition> conditions;
  for (const std::string_view alternative : split_plain(selector, ',')) {
    if (!conditions.empty() && parse_range(alternative)) {
      conditions.back().value = trim(alternative);
    } else {
      conditions.clear();
      for (const auto text : split_plain(alternative, '/'))
        conditions.push_back(parse_condition(text));
    }
    std::vector<bool> met(count, true);
    for (const Condition& condition : conditions) {
      const std::vector<bool> also = selection.meeting(condition);
      for (std::size_t i = 0; i < count; ++i) met[i] = met[i] && also[i];
      if (std::ranges::count(met, true) > 0) continue;
      throw RequestError(origin, fmt::format("there is no part \"{}\"", trim(alternative)),
                         selection.remedy(condition));
    }
    for (std::size_t i = 0; i < count; ++i) chosen[i] = chosen[i] || met[i];
  }
  return indices_of(chosen);
}

std::string selector_for(const Geometry& geometry, std::span<const std::uint32_t> parts) {
  std::map<std::uint32_t, std::set<std::uint32_t>> islands;
  for (const std::uint32_t part : parts) {
    islands[geometry.parts[part].object].insert(geometry.parts[part].island);
  }
  std::string selector;
  for (const auto& [object, numbers] : islands) {
    selector += selector.empty() ? "object:" : ",object:";
    for (const char c : geometry.object_names[object]) {
      if (c == '\\' || c == ',' || c == '/' || c == '*') selector += '\\';
      selector += c;
    }
    selector += "/island:" + format_ranges({numbers.begin(), numbers.end()});
  }
  return selector;
}

std::string format_ranges(const std::vector<std::uint32_t>& numbers) {
  std::string text;
  for (std::size_t first = 0; first < numbers.size();) {
    std::size_t last = first;
    while (last + 1 < numbers.size() && numbers[last + 1] == numbers[last] + 1) ++last;
    text += fmt::format("{}{}", first == 0 ? "" : ",", numbers[first]);
    if (last > first) text += fmt::format("-{}", numbers[last]);
    first = last + 1;
  }
  return text;
}

}  // namespace trama
