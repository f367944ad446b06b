#include "trama/capture/formats/list_columns.h"

#include <array>

#include "trama/core/text/text.h"

namespace trama {
namespace {

using Quantity = ListColumn::Quantity;

constexpr std::array<std::string_view, 6> quantity_words{"theta zenith polar inclination t θ",
                                                         "elevation elev el altitude",
                                                         "phi azimuth azim az p φ ϕ",
                                                         "x",
                                                         "y",
                                                         "z"};
/// The first word of the lights is empty: a bare "theta" is the light's.
constexpr std::array<std::string_view, 2> subject_words{
    " light l i in incident incoming illumination illum lamp led source wi",
    "view v o out outgoing r camera cam c viewer viewing observer wo"};

/// Removes the first of `words` that ends `text`, and says whether there was one.
bool remove_ending(std::string& text, std::string_view words) {
  for (const std::string_view word : split(words, ' ')) {
    if (!text.ends_with(word)) continue;
    text.resize(text.size() - word.size());
    return true;
  }
  return false;
}

/// A bit for each quantity that the light or the view has. Repeats give all bits.
unsigned quantities_of(const std::vector<ListColumn>& columns, bool is_view) {
  unsigned bits = 0;
  for (const ListColumn& column : columns) {
    const unsigned bit = 1U << static_cast<int>(column.quantity);
    if (column.is_view == is_view) bits |= (bits & bit) != 0 ? ~0U : bit;
  }
  return bits;
}

bool has_angles(unsigned bits) { return (bits & 0b100) != 0 && (bits & 0b011) != 0; }
bool has_vector(unsigned bits) { return bits >> 3 == 0b111; }

/// In lower case, without blanks and punctuation.
std::string bare_heading(std::string_view heading) {
  std::string text = lower_case(heading);
  std::erase_if(text, [](char letter) {
    return (letter & 0x80) == 0 && (letter < 'a' || letter > 'z') && (letter < '0' || letter > '9');
  });
  return text;
}

}  // namespace

std::optional<ListColumn> column_headed(std::string_view heading) {
  std::string text = bare_heading(heading);
  ListColumn column;
  if (remove_ending(text, "inmm mm")) column.unit = ListColumn::Unit::millimetres;
  if (remove_ending(text, "indegrees degrees degree deg °"))
    column.unit = ListColumn::Unit::degrees;
  if (remove_ending(text, "inradians radians radian rad")) column.unit = ListColumn::Unit::radians;
  remove_ending(text, "angle");
  for (std::size_t quantity = 0; quantity < quantity_words.size(); ++quantity) {
    for (const std::string_view what : split(quantity_words[quantity], ' ')) {
      if (!text.starts_with(what) && !text.ends_with(what)) continue;
      for (const bool is_view : {false, true}) {
        for (const std::string_view whose : split(subject_words[is_view ? 1 : 0], ' ')) {
          const std::string subject(whose);
          if (text != subject + std::string(what) && text != std::string(what) + subject) continue;
          column.is_view = is_view;
          column.quantity = static_cast<Quantity>(quantity);
          return column;
        }
      }
    }
  }
  return std::nullopt;
}

bool heads_intensity(std::string_view heading) {
  std::string text = bare_heading(heading);
  if (!remove_ending(text, "intensity power strength")) return false;
  remove_ending(text, "light lamp led relative");
  return text.empty();
}

bool gives_directions(const std::vector<ListColumn>& columns) {
  const auto is_whole = [](unsigned bits) {
    return bits != ~0U && (has_angles(bits) || has_vector(bits));
  };
  const unsigned view = quantities_of(columns, true);
  return is_whole(quantities_of(columns, false)) && (view == 0 || is_whole(view));
}

std::optional<Direction> direction_from(const std::vector<ListColumn>& columns,
                                        std::span<const double> numbers, bool is_view) {
  const unsigned bits = quantities_of(columns, is_view);
  if (bits == 0) return Direction{};
  std::array<double, 6> values{};
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const bool is_radians = columns[i].unit == ListColumn::Unit::radians;
    if (columns[i].is_view != is_view) continue;
    values[static_cast<int>(columns[i].quantity)] =
        std::clamp(numbers[i], -1e15, 1e15) * (is_radians ? 180 / std::numbers::pi : 1);
  }
  const auto [theta, elevation, phi, x, y, z] = values;
  if (has_angles(bits)) {
    return Direction{static_cast<float>((bits & 1) != 0 ? theta : 90 - elevation),
                     static_cast<float>(phi)};
  }
  // In doubles, so that a vector's length does not move its angles by a rounding.
  if (std::hypot(x, y, z) < 1e-9) return std::nullopt;
  return Direction{static_cast<float>(std::atan2(std::hypot(x, y), z) * 180 / std::numbers::pi),
                   static_cast<float>(std::atan2(y, x) * 180 / std::numbers::pi)};
}

float light_distance_mm(const std::vector<ListColumn>& columns, std::span<const double> numbers) {
  double distance = 0;
  int axes = 0;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    if (columns[i].is_view || columns[i].quantity < Quantity::x ||
        columns[i].unit != ListColumn::Unit::millimetres)
      continue;
    distance = std::hypot(distance, std::clamp(numbers[i], -1e15, 1e15));
    ++axes;
  }
  return axes == 3 ? static_cast<float>(distance) : 0;
}

std::string describe_columns(const std::vector<ListColumn>& columns) {
  std::string text;
  for (const ListColumn& column : columns) {
    text += text.empty() ? "" : ", ";
    text += column.is_view ? "view " : "light ";
    text += split(quantity_words[static_cast<int>(column.quantity)], ' ')[0];
    if (column.unit == ListColumn::Unit::radians) text += " in radians";
    if (column.unit == ListColumn::Unit::millimetres) text += " in mm";
  }
  return text;
}

}  // namespace trama
