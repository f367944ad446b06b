#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "trama/core/bytes.h"

// Text files as people save them. Nothing here depends on the locale.
namespace trama {

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16 or UTF-32 (with or without
/// a mark) or, where the bytes are none of these, Windows-1252. Throws FormatError, blaming `name`,
/// for bytes that are not text.
std::string decode_text(ByteView bytes, const std::string& name);
/// Throws LimitError past limits::text_bytes.
std::string read_text(const std::string& path);

/// The bytes themselves if they are UTF-8, or else their reading as Windows-1252.
std::string as_utf8(std::string_view bytes);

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
