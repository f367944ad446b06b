#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "cli/command.h"
#include "trama/capture/directions/direction.h"
#include "trama/core/color.h"
#include "trama/core/error.h"

// The values that options take. Each parser throws UsageError, saying what it expected.
namespace trama::cli {

/// `count` numbers within ±1e9, between commas. `shape` is what the error shows, such as "X,Y,Z".
std::vector<float> parse_numbers(const std::string& text, std::size_t count,
                                 const std::string& shape);
float parse_float(const std::string& text, float low, float high);
int parse_int(const std::string& text, int low, int high);
Vec3 parse_vec3(const std::string& text);
/// THETA,PHI in degrees, with theta in 0...90.
Direction parse_direction(const std::string& text);
/// "6MB", "1.5 GB", "800kB", "2GiB" or a plain number of bytes.
std::uint64_t parse_bytes(const std::string& text);
/// "1920x1080", or one number for a square.
std::pair<int, int> parse_resolution(const std::string& text);
Rgb parse_rgb(const std::string& text);
/// The place of `text` among `names`, whatever its letter case.
std::size_t parse_choice(const std::string& text, const std::vector<std::string>& names);
/// "on" or "off".
bool parse_switch(const std::string& text);

/// Runs one of the library's own parsers, whose RequestError is wrong usage here.
template <typename Parse>
auto parse_as_usage(const Parse& parse, const std::string& text) {
  try {
    return parse(text);
  } catch (const RequestError& error) {
    throw UsageError(error.cause() + ". " + error.remedy());
  }
}

inline Setter into(std::string& target) {
  return [&target](const std::string& text) { target = text; };
}
inline Setter into(int& target, int low, int high) {
  return [&target, low, high](const std::string& text) { target = parse_int(text, low, high); };
}
inline Setter into(float& target, float low, float high) {
  return [&target, low, high](const std::string& text) { target = parse_float(text, low, high); };
}
template <typename Target, typename Value>
Setter into(Target& target, Value (*parse)(const std::string&)) {
  return [&target, parse](const std::string& text) { target = parse(text); };
}

}  // namespace trama::cli
