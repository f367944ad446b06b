#include "trama/material/edits/edit.h"

#include <fmt/format.h>

#include "trama/core/error.h"
#include "trama/core/text.h"

namespace trama {
namespace {

using Value = EditTraits::Value;
constexpr int largest_selectable = 1000;

// clang-format off
constexpr std::array<EditTraits, 17> table{{
  {EditKind::recolor, "recolor", Value::color, 0, 0, 0, "", false, "COLOUR",
   "Dye it this colour: a hex code or lab(L,a,b). White highlights stay white"},
  {EditKind::hue, "hue", Value::number, -360, 360, 0, "", false, "DEGREES",
   "Turn the hues; 120 takes red to green"},
  {EditKind::saturation, "saturation", Value::number, 0, 10, 1, "", false, "FACTOR",
   "Scale the saturation; 0 is grey"},
  {EditKind::brightness, "brightness", Value::number, 0.001F, 100, 1, "", false, "FACTOR",
   "Scale the reflected light"},
  {EditKind::swap_channels, "swap-channels", Value::channels, 0, 0, 0, "", false, "ORDER",
   "Where red, green and blue come from, such as bgr"},
  {EditKind::size, "size-mm", Value::number, 0.01F, 1e5F, 0, "", false, "MM",
   "Set the tile's physical width"},
  {EditKind::seamless, "seamless", Value::none, 0, 0, 0, "", false, "",
   "Make it tile without seams, which trims it by up to a third"},
  {EditKind::gloss, "gloss", Value::number, 0, 100, 1, "spmm relief", true, "FACTOR",
   "Scale the highlights; 0 removes them"},
  {EditKind::roughness, "roughness", Value::number, 0.01F, 100, 1, "spmm relief", true, "FACTOR",
   "Scale the highlights' width"},
  {EditKind::weight, "weight", Value::number, 0, 100, 1, "spmm", true, "FACTOR",
   "Scale the selected lobes"},
  {EditKind::color, "color", Value::color, 0, 0, 0, "spmm", true, "COLOUR",
   "Give the selected lobes this colour's hue, at their own brightness"},
  {EditKind::tilt, "tilt", Value::direction, 0, 0, 0, "spmm", true, "THETA,PHI",
   "Lean the selected lobes by theta towards phi, like brushed pile"},
  {EditKind::depth, "depth", Value::number, -100, 100, 1, "relief", false, "FACTOR",
   "Scale the geometry; -1 inverts it"},
  {EditKind::geometry, "geometry", Value::file, 0, 0, 0, "relief", false, "MATERIAL",
   "Put its reflectance on the geometry of another relief material"},
  {EditKind::height_map, "height-map", Value::file, 0, 0, 0, "relief", false, "IMAGE",
   "Replace the geometry by an image's heights, as deep as the old ones"},
  {EditKind::normal_map, "normal-map", Value::file, 0, 0, 0, "relief", false, "IMAGE",
   "Replace the geometry by an image's normals (green is up)"},
  {EditKind::parallax, "no-parallax", Value::none, 0, 0, 0, "relief", false, "",
   "Keep the normals and drop the heights, for a mesh that has the shape already"},
}};
// clang-format on

[[noreturn]] void refuse(std::string_view text, const std::string& cause,
                         const std::string& remedy) {
  throw RequestError(fmt::format("the edit \"{:.80}\"", text), cause, remedy);
}

const EditTraits& find_traits(std::string_view text, std::string name) {
  std::ranges::replace(name, '_', '-');
  if (name.ends_with("colour")) name.erase(name.size() - 2, 1);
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

std::optional<Vec3> parse_value(Value kind, std::string_view text) {
  if (kind == Value::none) return text.empty() ? std::optional(Vec3{}) : std::nullopt;
  if (kind == Value::number) return parse_numbers(text, 1);
  if (kind == Value::direction) return parse_numbers(text, 2);
  if (kind == Value::color) {
    if (!text.starts_with("linear(") || !text.ends_with(')')) return parse_color(text);
    return parse_numbers(text.substr(7, text.size() - 8), 3);
  }
  const std::string order = lower_case(text);
  if (order.size() != 3 || order.find_first_not_of("rgb") != std::string::npos) return std::nullopt;
  const auto source = [&](int c) {
    return static_cast<float>(std::string_view("rgb").find(order[c]));
  };
  return Vec3{source(0), source(1), source(2)};
}

std::string expectation(const EditTraits& entry) {
  switch (entry.value) {
    case Value::none:
      return "no value";
    case Value::number:
      return fmt::format("a number from {} to {}", entry.low, entry.high);
    case Value::color:
      return "a colour such as #c0392b or lab(45,55,38)";
    case Value::channels:
      return "three of the letters r, g and b, such as bgr";
    case Value::direction:
      return "THETA,PHI in degrees, with theta from 0 to 60";
    default:
      return "a file";
  }
}

bool in_range(const Edit& edit) {
  const EditTraits& entry = traits(edit.kind);
  const Vec3 value = edit.value;
  if (!is_finite(value)) return false;
  if (entry.value == Value::number) return value.x >= entry.low && value.x <= entry.high;
  if (entry.value == Value::direction)
    return value.x >= 0 && value.x <= 60 && std::abs(value.y) <= 720;
  if (entry.value == Value::color) return min_component(value) >= 0 && max_component(value) <= 100;
  if (entry.value == Value::channels) return min_component(value) >= 0 && max_component(value) <= 2;
  return entry.value != Value::file || !edit.file.empty();
}

std::vector<int> parse_list(std::string_view selection, std::string_view list) {
  std::vector<int> numbers;
  for (const std::string_view range : split(list, ',')) {
    const std::vector<std::string_view> ends = split(range, '-');
    const double first = ends.empty() ? 0 : parse_number(ends.front()).value_or(0);
    const double last = ends.empty() ? 0 : parse_number(ends.back()).value_or(0);
    if (ends.size() > 2 || first < 1 || last < first || last > largest_selectable ||
        first != std::floor(first) || last != std::floor(last) ||
        numbers.size() > largest_selectable) {
      refuse(selection, fmt::format("\"{:.40}\" is not a number or a range", range),
             "Count from 1, as in lobe:1,4-6");
    }
    for (auto n = static_cast<int>(first); n <= last; ++n) numbers.push_back(n);
  }
  return numbers;
}

std::string selection_text(const LobeSelection& selection) {
  std::vector<std::string> parts;
  if (selection.kind != LobeSelection::Kind::all) {
    parts.emplace_back(selection.kind == LobeSelection::Kind::glossy ? "glossy" : "diffuse");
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
    case Value::none:
      return "";
    case Value::number:
      return fmt::format("={}", v.x);
    case Value::direction:
      return fmt::format("={},{}", v.x, v.y);
    case Value::channels:
      return {'=', "rgb"[static_cast<int>(v.x)], "rgb"[static_cast<int>(v.y)],
              "rgb"[static_cast<int>(v.z)]};
    case Value::file:
      return "=" + edit.file;
    default:
      if (parse_color(hex_from_rgb(v)) == v) return "=" + hex_from_rgb(v);
      return fmt::format("=linear({},{},{})", v.x, v.y, v.z);
  }
}

}  // namespace

bool operator==(const Edit& a, const Edit& b) {
  const bool same_content =
      a.content == b.content || (a.content && b.content && *a.content == *b.content);
  return to_text(a) == to_text(b) && same_content;
}

std::span<const EditTraits> all_edit_traits() { return table; }

const EditTraits& traits(EditKind kind) { return table[static_cast<int>(kind)]; }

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
  if (entry.value == Value::file) {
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
  if (!entry.selects_lobes && edit.selection != LobeSelection{}) {
    refuse(to_text(edit), "it applies to the whole material",
           "Select lobes only for weight, color, gloss, roughness and tilt");
  }
}

std::string to_text(const Edit& edit) {
  return std::string(traits(edit.kind).name) + value_text(edit) + selection_text(edit.selection);
}

}  // namespace trama
