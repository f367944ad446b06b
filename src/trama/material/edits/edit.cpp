// Parses, checks and prints the text of an edit: NAME=VALUE@SELECTION.

#include "trama/material/edits/edit.h"

#include <fmt/format.h>

#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

using EditValue = EditTraits::Value;
/// Bounds the memory that a selection's ranges can ask for. No mixture has this many lobes.
constexpr int max_selectable = 1000;

[[noreturn]] void refuse(std::string_view text, const std::string& cause,
                         const std::string& remedy) {
  throw RequestError(fmt::format("the edit \"{:.80}\"", text), cause, remedy);
}

const EditTraits& find_traits(std::string_view text, std::string name) {
  std::ranges::replace(name, '_', '-');
  if (name.ends_with("colour")) name.erase(name.size() - 2, 1);
  const std::span<const EditTraits> table = all_edit_traits();
  const auto found = std::ranges::find(table, name, &EditTraits::name);
  if (found != table.end()) return *found;
  std::string names;
  for (const EditTraits& entry : table)
    names += fmt::format("{}{}", names.empty() ? "" : ", ", entry.name);
  refuse(text, "there is no such edit", "Use one of " + names);
}

/// `count` numbers between commas, or nothing.
std::optional<Vec3> parse_numbers(std::string_view text, std::size_t count) {
  const std::vector<std::string_view> parts = count == 1 ? std::vector{text} : split(text, ',');
  Vec3 numbers;
  for (std::size_t i = 0; i < count; ++i) {
    const auto number = parts.size() == count ? parse_number(parts[i]) : std::nullopt;
    if (!number || std::abs(*number) > 1e30) return std::nullopt;
    numbers[static_cast<int>(i)] = static_cast<float>(*number);
  }
  return numbers;
}

/// "bgr" becomes (2, 1, 0).
std::optional<Vec3> parse_channels(std::string_view text) {
  const std::string order = lower_case(text);
  if (order.size() != 3 || order.find_first_not_of("rgb") != std::string::npos) return std::nullopt;
  const auto source = [&](int c) {
    return static_cast<float>(std::string_view("rgb").find(order[c]));
  };
  return Vec3{source(0), source(1), source(2)};
}

std::optional<Vec3> parse_value(EditValue kind, std::string_view text) {
  switch (kind) {
    case EditValue::none:
    case EditValue::file:
      return text.empty() ? std::optional(Vec3{}) : std::nullopt;
    case EditValue::number:
      return parse_numbers(text, 1);
    case EditValue::direction:
      return parse_numbers(text, 2);
    case EditValue::color:
      if (!text.starts_with("linear(") || !text.ends_with(')')) return parse_color(text);
      return parse_numbers(text.substr(7, text.size() - 8), 3);
    case EditValue::channels:
      return parse_channels(text);
  }
  unreachable();
}

std::string expectation(const EditTraits& entry) {
  switch (entry.value) {
    case EditValue::none:
      return "no value";
    case EditValue::number:
      return fmt::format("a number from {} to {}", entry.low, entry.high);
    case EditValue::color:
      return "a colour such as #c0392b or lab(45,55,38)";
    case EditValue::channels:
      return "three of the letters r, g and b, such as bgr";
    case EditValue::direction:
      return "THETA,PHI in degrees, with theta from 0 to 60";
    case EditValue::file:
      return "a file";
  }
  unreachable();
}

bool in_range(const Edit& edit) {
  const EditTraits& entry = traits(edit.kind);
  const Vec3 value = edit.value;
  if (!is_finite(value)) return false;
  switch (entry.value) {
    case EditValue::none:
      return true;
    case EditValue::number:
      return value.x >= entry.low && value.x <= entry.high;
    case EditValue::direction:
      return value.x >= 0 && value.x <= 60 && std::abs(value.y) <= 720;
    case EditValue::color:
      return min_component(value) >= 0 && max_component(value) <= 100;
    case EditValue::channels:
      return min_component(value) >= 0 && max_component(value) <= 2;
    case EditValue::file:
      return !edit.file.empty();
  }
  unreachable();
}

std::vector<int> parse_list(std::string_view selection, std::string_view list) {
  std::vector<int> numbers;
  for (const std::string_view range : split(list, ',')) {
    const std::vector<std::string_view> ends = split(range, '-');
    const double first = ends.empty() ? 0 : parse_number(ends.front()).value_or(0);
    const double last = ends.empty() ? 0 : parse_number(ends.back()).value_or(0);
    if (ends.size() > 2 || first < 1 || last < first || last > max_selectable ||
        first != std::floor(first) || last != std::floor(last) || numbers.size() > max_selectable) {
      refuse(selection, fmt::format("\"{:.40}\" is not a number or a range", range),
             "Count from 1, as in lobe:1,4-6");
    }
    for (auto n = static_cast<int>(first); n <= last; ++n) numbers.push_back(n);
  }
  return numbers;
}

std::string selection_text(const LobeSelection& selection) {
  std::vector<std::string> parts;
  switch (selection.kind) {
    case LobeSelection::Kind::all:
      break;
    case LobeSelection::Kind::diffuse:
      parts.emplace_back("diffuse");
      break;
    case LobeSelection::Kind::glossy:
      parts.emplace_back("glossy");
      break;
  }
  if (!selection.lobes.empty())
    parts.push_back(fmt::format("lobe:{}", fmt::join(selection.lobes, ",")));
  if (!selection.clusters.empty())
    parts.push_back(fmt::format("cluster:{}", fmt::join(selection.clusters, ",")));
  return parts.empty() ? "" : fmt::format("@{}", fmt::join(parts, "+"));
}

std::string value_text(const Edit& edit) {
  const Vec3 v = edit.value;
  switch (traits(edit.kind).value) {
    case EditValue::none:
      return "";
    case EditValue::number:
      return fmt::format("={}", v.x);
    case EditValue::direction:
      return fmt::format("={},{}", v.x, v.y);
    case EditValue::channels:
      return {'=', "rgb"[static_cast<int>(v.x)], "rgb"[static_cast<int>(v.y)],
              "rgb"[static_cast<int>(v.z)]};
    case EditValue::file:
      return "=" + edit.file;
    case EditValue::color:
      if (parse_color(hex_from_rgb(v)) == v) return "=" + hex_from_rgb(v);
      return fmt::format("=linear({},{},{})", v.x, v.y, v.z);
  }
  unreachable();
}

}  // namespace

bool operator==(const Edit& a, const Edit& b) {
  const bool same_content =
      a.content == b.content || (a.content && b.content && *a.content == *b.content);
  return to_text(a) == to_text(b) && same_content;
}

LobeSelection parse_selection(std::string_view text) {
  LobeSelection selection;
  const std::string lower = lower_case(text);
  for (const std::string_view padded : split(lower, '+')) {
    const std::string_view part = trim(padded);
    const std::size_t colon = part.find(':');
    if (part == "diffuse" || part == "glossy") {
      selection.kind =
          part == "glossy" ? LobeSelection::Kind::glossy : LobeSelection::Kind::diffuse;
    } else if (colon != std::string_view::npos &&
               (part.starts_with("lobe") || part.starts_with("cluster"))) {
      (part.starts_with("lobe") ? selection.lobes : selection.clusters) =
          parse_list(text, part.substr(colon + 1));
    } else if (part != "all") {
      refuse(text, fmt::format("\"{:.40}\" selects no lobes", part),
             "Use all, diffuse, glossy, lobe:1,4-6 or cluster:2, joined by +");
    }
  }
  return selection;
}

Edit parse_edit(std::string_view text) {
  const std::string_view whole = trim(text);
  const std::size_t split_at = std::min(whole.find_first_of("= "), whole.size());
  const EditTraits& entry = find_traits(text, lower_case(whole.substr(0, split_at)));
  std::string_view value = trim(whole.substr(split_at));
  if (value.starts_with('=')) value = trim(value.substr(1));
  Edit edit{entry.kind};
  if (entry.value == EditValue::file) {
    edit.file = value;
  } else {
    if (const std::size_t at = value.find('@'); at != std::string_view::npos) {
      edit.selection = parse_selection(value.substr(at + 1));
      value = trim(value.substr(0, at));
    }
    edit.value = parse_value(entry.value, value).value_or(grey(NAN));
  }
  if (!in_range(edit)) refuse(text, "its value is not right", "Give " + expectation(entry));
  require_valid(edit);
  return edit;
}

void require_valid(const Edit& edit) {
  const EditTraits& entry = traits(edit.kind);
  if (!in_range(edit)) refuse(entry.name, "its value is not right", "Give " + expectation(entry));
  if (!entry.selects_lobes() && edit.selection != LobeSelection{}) {
    refuse(to_text(edit), "it applies to the whole material",
           "Select lobes only for weight, color, gloss, roughness and tilt");
  }
}

std::string to_text(const Edit& edit) {
  return std::string(traits(edit.kind).name) + value_text(edit) + selection_text(edit.selection);
}

}  // namespace trama
