#include "trama/scene/file/toml_values.h"

#include <fmt/core.h>

#include "trama/core/error.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/scene/scene_file.h"
#include "trama/scene/suggestion.h"

namespace trama {
namespace {

std::string described(const toml::node& node) {
  if (const auto* text = node.as_string())
    return fmt::format("\"{}\"", as_utf8(text->get().substr(0, 80)));
  if (const auto* list = node.as_array()) return fmt::format("a list of {}", list->size());
  if (const auto* flag = node.as_boolean()) return flag->get() ? "true" : "false";
  if (const auto* whole = node.as_integer()) return fmt::format("{}", whole->get());
  if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
  return node.is_table() ? "a table" : "a date";
}

/// Limits are written as the floats that they become, so the nearest float counts.
bool is_within(double number, NumberRange range) {
  return std::abs(number) < 1e30 && static_cast<float>(number) >= static_cast<float>(range.low) &&
         static_cast<float>(number) <= static_cast<float>(range.high);
}

}  // namespace

std::string place_in(const std::string& path, const toml::source_position& position) {
  return fmt::format("{}:{}:{}", path, std::max(position.line, 1U), std::max(position.column, 1U));
}

void TomlValue::refuse(const std::string& expected, const std::string& remedy) const {
  throw FormatError(place(),
                    fmt::format("`{}` is {}, which is not {}", key_, described(node_), expected),
                    remedy);
}

bool TomlValue::flag() const {
  if (const auto* value = node_.as_boolean()) return value->get();
  const std::string word = node_.is_string() ? lower_case(text()) : "";
  if (word == "on" || word == "true") return true;
  if (word == "off" || word == "false") return false;
  refuse("true or false", "Write one of those two");
}

double TomlValue::number(NumberRange range) const {
  std::optional<double> value;
  if (const auto* whole = node_.as_integer()) value = static_cast<double>(whole->get());
  if (const auto* real = node_.as_floating_point()) value = real->get();
  if (node_.is_string()) value = parse_number(text());
  if (!value) refuse("a number", "Write one such as 0.5");
  if (!is_within(*value, range)) {
    refuse(fmt::format("within the limits of {} and {}", range.low, range.high),
           "Give a number in that range");
  }
  return *value;
}

int TomlValue::integer(NumberRange range) const {
  const double value = number(range);
  if (value != std::floor(value)) refuse("a whole number", "Round it");
  return static_cast<int>(value);
}

float TomlValue::length(NumberRange range) const {
  if (!node_.is_string()) return static_cast<float>(number(range));
  const std::optional<float> metres = parse_length(text());
  if (!metres || !is_within(*metres, range)) {
    refuse("a length that it can have", "Write metres, or a number with mm, cm, m or in: \"50mm\"");
  }
  return *metres;
}

const std::string& TomlValue::text() const {
  if (!node_.is_string()) refuse("text", "Put it in quotation marks");
  return node_.as_string()->get();
}

std::size_t TomlValue::choice(std::span<const std::string_view> names) const {
  const std::vector<std::string> known(names.begin(), names.end());
  if (!node_.is_string()) refuse("a word", "Use one of " + quoted_list(known));
  const auto found = std::ranges::find(names, lower_case(trim(text())));
  if (found == names.end()) refuse("one of its choices", suggest(text(), known));
  return found - names.begin();
}

Rgb TomlValue::color() const {
  constexpr NumberRange light{0, 1e9};
  if (node_.is_number()) return grey(static_cast<float>(number(light)));
  if (node_.is_array()) {
    const std::vector<float> rgb = numbers(3);
    for (const TomlValue& channel : list()) channel.number(light);
    return {rgb[0], rgb[1], rgb[2]};
  }
  const std::optional<Rgb> parsed = node_.is_string() ? parse_color(trim(text())) : std::nullopt;
  if (!parsed)
    refuse("a colour", "Write \"#c0392b\", \"lab(45,55,38)\" or linear [0.5, 0.04, 0.02]");
  return *parsed;
}

std::vector<float> TomlValue::numbers(std::size_t count) const {
  const std::vector<TomlValue> items = list();
  if (items.size() != count || !node_.is_array()) {
    refuse(fmt::format("{} numbers in brackets", count),
           items.size() > count ? "If these have decimal commas, write points instead"
           : count == 2         ? "Write them as [1, 0.5]"
                                : "Write them as [1, 0.5, 0]");
  }
  std::vector<float> values(count);
  std::ranges::transform(items, values.begin(),
                         [](const TomlValue& item) { return item.number(); });
  return values;
}

std::vector<TomlValue> TomlValue::list() const {
  if (!node_.is_array()) return {*this};
  std::vector<TomlValue> items;
  for (const toml::node& item : *node_.as_array()) items.emplace_back(path_, key_, item);
  return items;
}

const toml::table& TomlValue::table() const {
  if (!node_.is_table()) {
    refuse("a table", fmt::format("Put its keys on the lines below a heading such as [{}]", key_));
  }
  return *node_.as_table();
}

}  // namespace trama
