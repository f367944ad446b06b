#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Helpers for UTF-8 strings. Nothing here depends on the locale.
namespace trama {

/// Without blanks at either end. No-break spaces count as blanks.
std::string_view trim(std::string_view text);
/// The parts between separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, char separator);
/// Lower case, for ASCII letters only.
std::string lower_case(std::string_view text);

/// A finite number that fills `text`, blanks aside. It may have a plus sign, a typographic minus,
/// an exponent, and a decimal point or a decimal comma.
std::optional<double> parse_number(std::string_view text);

}  // namespace trama
