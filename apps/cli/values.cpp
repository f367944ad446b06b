#include "cli/values.h"

#include <fmt/core.h>

#include <optional>

#include "trama/core/limits.h"
#include "trama/core/text/text.h"

namespace trama::cli {
namespace {

/// As in scene files. Far beyond it, the squares of a position leave the range of floats.
constexpr double largest_number = 1e9;

/// On a command line a comma parts a list, and "1,000" must not pass for 1.
std::optional<double> to_number(std::string_view text) {
  return text.find(',') == std::string_view::npos ? parse_number(text) : std::nullopt;
}

}  // namespace

std::vector<float> parse_numbers(const std::string& text, std::size_t count,
                                 const std::string& shape) {
  std::vector<float> numbers;
  for (const std::string_view part : split(text, ',')) {
    const auto number = parse_number(part);
    if (!number) throw UsageError("expected " + shape);
    if (std::abs(*number) > largest_number)
      throw UsageError(fmt::format("expected numbers from -{0:g} to {0:g}", largest_number));
    numbers.push_back(static_cast<float>(*number));
  }
  if (numbers.size() != count) throw UsageError("expected " + shape);
  return numbers;
}

float parse_float(const std::string& text, float low, float high) {
  const auto number = to_number(text);
  if (!number || static_cast<float>(*number) < low || static_cast<float>(*number) > high) {
    throw UsageError(fmt::format("expected a number from {} to {}", low, high));
  }
  return static_cast<float>(*number);
}

int parse_int(const std::string& text, int low, int high) {
  const auto number = to_number(text);
  if (!number || *number < low || *number > high || *number != std::floor(*number)) {
    throw UsageError(fmt::format("expected a whole number from {} to {}", low, high));
  }
  return static_cast<int>(*number);
}

Vec3 parse_vec3(const std::string& text) {
  const std::vector<float> xyz = parse_numbers(text, 3, "X,Y,Z, such as 0.3,0.8,-0.4");
  return {xyz[0], xyz[1], xyz[2]};
}

Direction parse_direction(const std::string& text) {
  const std::vector<float> angles = parse_numbers(text, 2, "THETA,PHI in degrees, such as 45,90");
  if (angles[0] < 0 || angles[0] > 90) {
    throw UsageError("theta is measured from the normal, and must be from 0 to 90");
  }
  return {angles[0], angles[1]};
}

std::uint64_t parse_bytes(const std::string& text) {
  const std::size_t digits = std::min(text.find_first_not_of("0123456789. "), text.size());
  const auto amount = to_number(std::string_view(text).substr(0, digits));
  const std::string unit = lower_case(text.substr(digits));
  double scale = unit.empty() || unit == "b" ? 1 : 0;
  int power = 0;
  for (const std::string prefix : {"k", "m", "g", "t"}) {
    ++power;
    if (unit == prefix || unit == prefix + "b") scale = std::pow(1000.0, power);
    if (unit == prefix + "ib") scale = std::pow(1024.0, power);
  }
  const double bytes = amount.value_or(0) * scale;
  if (bytes < 1 || bytes > 1e18) throw UsageError("expected a size such as 800kB, 3.9MB or 2GB");
  return static_cast<std::uint64_t>(std::llround(bytes));
}

std::pair<int, int> parse_resolution(const std::string& text) {
  const std::size_t cross = text.find_first_of("xX");
  try {
    const int width = parse_int(text.substr(0, cross), 1, limits::image_side);
    if (cross == std::string::npos) return {width, width};
    return {width, parse_int(text.substr(cross + 1), 1, limits::image_side)};
  } catch (const UsageError&) {
    throw UsageError(fmt::format(
        "expected WIDTHxHEIGHT, such as 1920x1080, with sides from 1 to {}", limits::image_side));
  }
}

Rgb parse_rgb(const std::string& text) {
  if (const auto color = parse_color(text)) return *color;
  throw UsageError("expected a colour such as c0392b, '#c0392b' or 'lab(45,55,38)'");
}

std::size_t parse_choice(const std::string& text, const std::vector<std::string>& names) {
  std::string listed;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i] == lower_case(text)) return i;
    listed += (i == 0 ? "" : i + 1 == names.size() ? " or " : ", ") + names[i];
  }
  throw UsageError("expected " + listed);
}

bool parse_switch(const std::string& text) { return parse_choice(text, {"on", "off"}) == 0; }

}  // namespace trama::cli
